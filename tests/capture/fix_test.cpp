// `wiresum fix`, run as a user runs it.
#include <gtest/gtest.h>

#include <algorithm>

#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::fix_test {
namespace {

const Buffer sound = eth(ip4(tcp()));
const Buffer wrong = flipped(sound, 50);
const Buffer runt = eth(ip4(udp({})));

class Fix : public testing::Test, protected Scratch {
 protected:
  Buffer fixed(const Buffer& file, const std::string& arguments = "") {
    write("in", file);
    const Outcome outcome =
        run("wiresum fix in -o out " + arguments + " && wiresum fix out -o again " + arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_TRUE(read("again") == read("out")) << "fixing twice differs from fixing once";
    return read("out");
  }
};

Buffer elaborate_pcapng(const Buffer& frame, const Buffer& short_frame, int fcs_bits = -1) {
  Buffer file;
  for (const Pcapng ng : {Pcapng{little}, Pcapng{big}}) {
    const Buffer declaration = fcs_bits < 0 ? Buffer{} : ng.option(13, big(fcs_bits, 1));
    file = file + ng.section() + ng.block(0xbad, filler(13)) +
           ng.interface(1, ng.option(2, text_bytes("tap")) + declaration) + ng.interface(101) +
           ng.packet(0, frame, ng.option(1, text_bytes("a comment"))) + ng.packet(1, ip4(udp())) +
           ng.simple_packet(short_frame) + ng.block(5, Buffer(12));
  }
  return file;
}

TEST_F(Fix, ChangesNoOtherByteOfAnyContainer) {
  const PcapFields fields{.snap_length = 9000, .magic = 0xa1b23c4d, .order = big};
  EXPECT_EQ(fixed(pcap_file({wrong, sound + filler(7)}, fields)),
            pcap_file({sound, sound + filler(7)}, fields));
  EXPECT_EQ(fixed(elaborate_pcapng(wrong, flipped(runt, 40))), elaborate_pcapng(sound, runt));
  const Buffer erf_header = hex("00000000 00e10b5e 02 04 006c 0000 0059 0000");
  EXPECT_EQ(fixed(erf_header + with_fcs(wrong) + hex("5a")),
            erf_header + with_fcs(sound) + hex("5a"));
}

TEST_F(Fix, AddsAndStripsTheFcsAndDeclaresIt) {
  const Buffer padded = part(with_fcs(runt), 0, 60);
  const Buffer added = pcap_file({with_fcs(sound), with_fcs(runt)}, {0x24000001});
  EXPECT_EQ(fixed(pcap_file({wrong, runt}), "--add-fcs"), added);
  EXPECT_EQ(fixed(added, "--strip-fcs"), pcap_file({sound, padded}, {0x04000001}));

  const Buffer added_ng = elaborate_pcapng(with_fcs(sound), with_fcs(runt), 32);
  EXPECT_EQ(fixed(elaborate_pcapng(wrong, runt), "--add-fcs"), added_ng);
  EXPECT_EQ(fixed(added_ng, "--strip-fcs"), elaborate_pcapng(sound, padded, 0));

  const Pcapng ng;
  const auto flagged = [&](const Buffer& frame, uint32_t flags, const Buffer& declaration) {
    return ng.section() + ng.interface(1, declaration) +
           ng.packet(0, frame, ng.option(2, little(flags, 4)));
  };
  EXPECT_EQ(fixed(flagged(with_fcs(sound), 4 << 5 | 1, {}), "--strip-fcs"),
            flagged(sound, 1, ng.option(13, {0})));
}

TEST_F(Fix, MakesRoomForTheFcsUnderASnapLength) {
  const Buffer longer = eth(ip4(tcp(filler(200))));
  const Buffer file = fixed(pcap_file({sound, longer}, {.snap_length = 85}), "--add-fcs");
  EXPECT_EQ(le32(&file[16]), 89);
  EXPECT_EQ(run("wiresum audit out --format json | jq -c '.checks[\"eth.fcs\"]'").out,
            "{\"good\":1,\"unverifiable\":1}\n");

  const Pcapng ng;
  fixed(ng.section() + ng.interface(1, {}, 85) + ng.simple_packet(sound) +
            ng.simple_packet(longer, 85),
        "--add-fcs");
  EXPECT_EQ(run("wiresum audit out --format json | jq -c '[.bytes, .checks[\"eth.fcs\"]]'").out,
            "[174,{\"good\":1,\"unverifiable\":1}]\n");
}

TEST_F(Fix, MendsADatagramWhoseFragmentsLieFarApart) {
  const auto file = [](const Payload& datagram) {
    std::vector<Buffer> frames(9000, sound);
    frames.front() = eth(fragment4(datagram, 0, 16));
    frames[29] = eth(fragment4(datagram, 16, 38, 2));  // of a datagram that never completes
    frames.back() = eth(fragment4(datagram, 16, 38));
    Buffer bytes = pcap_file(frames);
    std::copy_n(&bytes[24], 4,
                &bytes[bytes.size() - frames.back().size() - 16]);  // at the same time
    std::copy_n(&bytes[24], 4, &bytes[24 + 16 + frames.front().size() + 28 * (16 + sound.size())]);
    return bytes;
  };
  EXPECT_TRUE(fixed(file(raw(17, flipped(udp().bytes(hosts4), 7)))) == file(udp()));
}

TEST_F(Fix, ReportsWhatItChangedAndWhatItLeft) {
  write("in", pcap_file({wrong, flipped(runt, 24), part(sound, 0, 70), sound}));
  const Outcome outcome =
      run("wiresum fix --only tcp,udp in --dry-run -o out --format json >report; s=$?; jq -c "
          "'[.changed_frames, .changed, .left]' report; ls; exit $s");
  EXPECT_EQ(outcome.out, R"([1,{"tcp":{"resealed":1}},{"ipv4":{"not_chosen":1,"malformed":1}}])"
                         "\nin\nreport\n");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(run("wiresum fix in -o out").out.starts_with("2 of 4 frames changed"));
  EXPECT_TRUE(contains(run("wiresum fix in -o out --only tpc").err, "'tpc' is not a check"));
}

TEST_F(Fix, WorksInAPipeAndCompressesByName) {
  write("in", pcap_file(std::vector(9000, wrong)));
  write("expected", pcap_file(std::vector(9000, sound)));
  EXPECT_EQ(run("gzip <in | wiresum fix - -o - | cmp - expected").status, 0);
  for (const std::string tool : {"gzip", "zstd", "lz4"}) {
    if (!is_installed(tool)) GTEST_SKIP() << tool << " is not installed";
    const std::string name = "out." + std::string(tool == "gzip"   ? "gz"
                                                  : tool == "zstd" ? "zst"
                                                                   : "lz4");
    EXPECT_EQ(
        run("N=" + name + " T=" + tool + "; wiresum fix in -o $N && $T -dc $N | cmp - expected")
            .status,
        0)
        << tool;
  }
}

TEST_F(Fix, AFailureLeavesTheInputAndTheEarlierOutput) {
  const Buffer input = pcap_file(std::vector(30000, wrong));
  write("in", input);
  write("out", text_bytes("earlier"));
  const std::pair<const char*, int> attempts[] = {
      {"wiresum fix in -o in", 2},
      {"ln -s in link; wiresum fix in -o link; s=$?; rm link; exit $s", 2},
      {"wiresum fix - -o in <in", 2},
      {"head -c -3 in | wiresum fix - -o out", 2},
      {"ulimit -f 100; wiresum fix in -o out", 2},
      {"wiresum fix in -o missing/out", 2},
      // The pipe holds less than the file, so by the time cat ends, part has been written.
      {"mkfifo pipe; wiresum fix pipe -o out & exec 3<>pipe; timeout 60 cat in >&3; kill -9 $!; rm "
       "pipe; wait "
       "$!",
       137},
  };
  for (const auto& [command, status] : attempts) {
    EXPECT_EQ(run(command).status, status) << command;
    EXPECT_TRUE(read("in") == input) << command;
    EXPECT_EQ(run("ls -A; cat out").out, "in\nout\nearlier") << command;
  }
}

}  // namespace
}  // namespace wiresum::test::fix_test
