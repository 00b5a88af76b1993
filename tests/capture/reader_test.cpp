#include "capture/reader.hpp"

#include <gtest/gtest.h>
#include <pcap/pcap.h>

#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::reader_test {
namespace {

namespace fs = std::filesystem;

struct Read {
  std::vector<Frame> frames;
  std::vector<Buffer> bytes;
  std::string fault;
};

Read read_path(const fs::path& path) {
  Read read;
  try {
    capture::Reader reader(path);
    for (capture::Batch batch; reader.read(batch);) {
      for (const Frame& frame : batch.frames) {
        read.frames.push_back(frame);
        read.bytes.emplace_back(frame.data, frame.data + frame.size);
      }
    }
  } catch (const std::runtime_error& error) {
    read.fault = error.what();
  }
  return read;
}

Read read_bytes(const Buffer& file) {
  const Scratch scratch;
  scratch.write("file", file);
  return read_path(scratch.path("file"));
}

// False if libpcap cannot read the whole file.
bool compare_with_libpcap(const fs::path& path) {
  char error[PCAP_ERRBUF_SIZE];
  const std::unique_ptr<pcap_t, decltype(&pcap_close)> theirs(
      pcap_open_offline_with_tstamp_precision(path.c_str(), PCAP_TSTAMP_PRECISION_NANO, error),
      pcap_close);
  if (!theirs) return false;
  const Read ours = read_path(path);
  EXPECT_EQ(ours.fault, "");
  pcap_pkthdr* header = nullptr;
  const uint8_t* data = nullptr;
  size_t count = 0;
  int result = 0;
  for (; (result = pcap_next_ex(theirs.get(), &header, &data)) == 1; ++count) {
    const Frame& frame = ours.frames.at(count);
    // libpcap cuts a record that is longer than the file's snap length. We keep it.
    EXPECT_EQ(part(ours.bytes[count], 0, pcap_snapshot(theirs.get())),
              Buffer(data, data + header->caplen))
        << path;
    EXPECT_EQ(frame.wire_size, std::max(header->len, header->caplen)) << path;
    EXPECT_EQ(frame.time_ns, uint64_t{static_cast<uint32_t>(header->ts.tv_sec)} * 1'000'000'000 +
                                 header->ts.tv_usec)
        << path;
  }
  if (result != PCAP_ERROR_BREAK) return false;
  EXPECT_EQ(ours.frames.size(), count) << path;
  return true;
}

std::vector<Buffer> many_frames() {
  std::vector<Buffer> frames;
  for (size_t i = 0; i < 1500; ++i) frames.push_back(filler(i * 7 % 1519, i));
  return frames;
}

TEST(Reader, AgreesWithLibpcapOnEachKindOfPcap) {
  const Scratch scratch;
  const std::vector<Buffer> frames = many_frames();
  for (const auto order : {little, big}) {
    for (const uint32_t magic : {0xa1b2c3d4, 0xa1b23c4d}) {
      scratch.write("a", pcap_file(frames, {.snap_length = 1000, .magic = magic, .order = order}));
      EXPECT_TRUE(compare_with_libpcap(scratch.path("a")));
    }
  }
}

TEST(Reader, AgreesWithLibpcapOnTheReferenceCaptures) {
  const fs::path folder = source_path("../shared/captures");
  if (!fs::exists(folder)) GTEST_SKIP() << "there are no reference captures beside the checkout";
  size_t compared = 0;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) compared += compare_with_libpcap(entry.path());
  }
  EXPECT_GT(compared, 0);
}

TEST(Reader, TakesTheFcsDeclarationOfAPcap) {
  const auto declared = [](uint32_t link) {
    return read_bytes(pcap_file({filler(64)}, {link})).frames.at(0).declared_fcs;
  };
  EXPECT_EQ(declared(0x24000001), 4);
  EXPECT_EQ(declared(0x04000001), 0);
  EXPECT_EQ(declared(0x14000032), 2);
  EXPECT_EQ(declared(1), Frame::fcs_unknown);
}

TEST(Reader, FollowsPcapngSectionsInterfacesAndOptions) {
  const Pcapng le;
  const Pcapng be{big};
  const Read read = read_bytes(
      le.section() + le.interface(1, le.option(13, {32}), 50) +
      le.interface(101, le.option(9, {9})) + le.block(0x40000bad, filler(9)) +
      le.packet(1, filler(21)) + le.simple_packet(filler(70), 50) + be.section() +
      be.interface(1, be.option(9, {0x81}) + be.option(14, big(10, 8)) + be.option(13, {4})) +
      be.packet(0, filler(62), be.option(1, text_bytes("note")) + be.option(2, big(0x0a42, 4))));
  ASSERT_EQ(read.fault, "");
  ASSERT_EQ(read.bytes, (std::vector{filler(21), part(filler(70), 0, 50), filler(62)}));
  const auto facts = [&](size_t i) {
    const Frame& frame = read.frames[i];
    return std::tuple(frame.number, frame.interface, frame.link, frame.time_ns, frame.declared_fcs,
                      frame.wire_size);
  };
  EXPECT_EQ(facts(0), std::tuple(1, 1, LinkType::raw_ip, 7, Frame::fcs_unknown, 21));
  EXPECT_EQ(facts(1), std::tuple(2, 0, LinkType::ethernet, 0, 4, 70));
  EXPECT_EQ(facts(2), std::tuple(3, 2, LinkType::ethernet, 13'500'000'000, 2, 62));
  EXPECT_EQ(read.frames[2].flags,
            Frame::outbound | Frame::checksum_not_ready | Frame::segmentation_offload);
}

TEST(Reader, TakesRecordsLongerThanAPieceUpToTheLimit) {
  const std::vector<Buffer> frames{filler(9), filler(capture::max_frame_size), filler(70000),
                                   filler(9)};
  EXPECT_TRUE(read_bytes(pcap_file(frames, {.snap_length = UINT32_MAX})).bytes == frames);
}

TEST(Reader, RecognisesCompressionByContent) {
  const Scratch scratch;
  const std::vector<Buffer> frames = many_frames();
  scratch.write("plain", pcap_file(frames));
  for (const std::string tool : {"gzip", "zstd", "lz4", "xz", "bzip2"}) {
    if (!is_installed(tool)) GTEST_SKIP() << tool << " is not installed";
    scratch.run("T=" + tool +
                "; { head -c 500001 plain | $T -c; tail -c +500002 plain | $T -c; } >whole;"
                "head -c 900000 whole >cut; { head -c 2 whole; tail -c +3 whole | head -c 2; head "
                "-c 99 plain; } >broken");
    const Read whole = read_path(scratch.path("whole"));
    EXPECT_EQ(whole.fault, "") << tool;
    EXPECT_TRUE(whole.bytes == frames) << tool;

    const Read cut = read_path(scratch.path("cut"));
    EXPECT_TRUE(contains(cut.fault, "cut off")) << cut.fault;
    EXPECT_GT(cut.frames.size(), 600) << tool;
    EXPECT_TRUE(contains(read_path(scratch.path("broken")).fault, "offset 0")) << tool;
  }
}

TEST(Reader, GivesEveryFrameBeforeACutAtAnyByte) {
  const Pcapng ng;
  const Buffer head = ng.section() + ng.interface(1) + ng.packet(0, filler(10));
  for (const Buffer& file :
       {pcap_file({filler(10), filler(28)}), head + ng.packet(0, filler(10))}) {
    const size_t last_record = file.size() - 44;
    for (size_t size = last_record + 1; size < file.size(); ++size) {
      const Read read = read_bytes(part(file, 0, size));
      ASSERT_EQ(read.frames.size(), 1);
      ASSERT_TRUE(
          contains(read.fault, "file: offset " + std::to_string(last_record) + ": it is cut off"))
          << read.fault;
    }
  }
}

TEST(Reader, SaysWhatIsWrongAndWhere) {
  const Pcapng ng;
  const Buffer head = ng.section() + ng.interface(1);
  const Buffer packet = ng.packet(0, filler(10));
  const std::pair<Buffer, const char*> cases[] = {
      {{}, "offset 0: it is empty"},
      {text_bytes("hello, world\n"), "it is text"},
      {text_bytes("PK\3\4") + filler(99), "a zip archive"},
      {filler(9000), "not a pcap, pcapng or ERF capture"},
      {part(pcap_file({}), 0, 9), "cut off inside its header"},
      {with(pcap_file({}), 4, {9}), "offset 4: unknown pcap version 9"},
      {with(pcap_file({filler(10), filler(10)}), 58, little(0xfffffff0, 4)),
       "offset 50: frame 2 claims 4294967280 bytes"},
      {head + with(packet, 4, little(0x7fffffff, 4)), "offset 48: a block claims 2147483647 bytes"},
      {head + with(packet, 4, Buffer(4)), "offset 48: a block claims 0 bytes"},
      {head + with(packet, 40, {1}), "two ends differ"},
      {head + with(packet, 20, {99}), "frame 1 claims 99 bytes"},
      {head + ng.packet(1, filler(10)), "interface 1, which was never described"},
      {head + ng.block(6, Buffer(8)), "too short"},
  };
  for (const auto& [file, message] : cases) {
    const std::string fault = read_bytes(file).fault;
    EXPECT_TRUE(contains(fault, message)) << fault;
  }
}

TEST(Reader, NoiseIsNotTakenForErf) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    EXPECT_EQ(capture::erf_parser(filler(capture::erf_recognition_size, seed)), nullptr);
  }
}

TEST(Reader, AFileThatShrinksIsAFault) {
  const Scratch scratch;
  scratch.write("a", pcap_file(many_frames()));
  capture::Reader reader(scratch.path("a"));
  capture::Batch batch;
  ASSERT_TRUE(reader.read(batch));
  fs::resize_file(scratch.path("a"), 100);
  EXPECT_EQ(batch.frames.back().size, (batch.frames.size() - 1) * 7 % 1519);
  ASSERT_TRUE(reader.read(batch));
  EXPECT_TRUE(contains(reader.fault(), "shrank"));
  EXPECT_THROW(reader.read(batch), std::runtime_error);
}

}  // namespace
}  // namespace wiresum::test::reader_test
