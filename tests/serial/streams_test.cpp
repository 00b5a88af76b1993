// Raw streams and ERF's ATM records, through the audit command.
#include "capture/streams/streams.hpp"

#include <gtest/gtest.h>

#include "framers/serial/aal34.hpp"
#include "serial/audit.hpp"
#include "serial/bit_at_a_time.hpp"
#include "serial/buffers.hpp"
#include "traffic/generator.hpp"
#include "traffic/wrapping.hpp"

namespace wiresum::test::streams_test {
namespace {

using Cells = std::vector<atm::Cell>;

// Each AAL5 PDU or AAL3/4 message is three cells, and holds IPv4 and UDP.
Cells cells_of(const std::string& protocol, uint64_t count, size_t flows = 1) {
  traffic::Generator generator({.protocol = protocol, .size = 120, .count = count, .flows = flows});
  Cells cells;
  while (const auto frame = generator.next()) {
    std::ranges::copy(frame->bytes(), cells.emplace_back().begin());
  }
  return cells;
}

Cells scrambled(Cells cells) {
  atm::Scrambler scrambler;
  for (atm::Cell& cell : cells) scrambler.scramble(payload_of(cell));
  return cells;
}

Buffer erf_record(Bytes bytes) {
  Buffer record;
  traffic::as_erf({.data = bytes.data(), .size = 53, .link = LinkType::atm_cell}, record);
  return record;
}

class AtmAudit : public testing::Test {
 protected:
  std::string faults_in(const Buffer& stream, const std::string& options = "") {
    scratch.write("in", stream);
    return faults(scratch, "--stream atm-cells in " + options);
  }
  std::string faults_in(const Cells& cells) { return faults_in(stream_of(cells)); }
  std::string last(const std::string& expression, const std::string& options = "") {
    return summary(scratch, "--stream atm-cells in " + options, expression);
  }
  std::string faults_in_erf(const Buffer& records) {
    scratch.write("in", records);
    return faults(scratch, "in");
  }

  Scratch scratch;
};

TEST_F(AtmAudit, ChecksEveryLayerOfInterleavedCircuitsAtAnOffset) {
  EXPECT_EQ(faults_in(noise(17) + stream_of(cells_of("atm", 8, 4))), "exit 0\n");
  EXPECT_EQ(last("[.checks[].good, .given_up]"), R"([24,8,8,8,{"skipped-bytes":17}])");
}

TEST_F(AtmAudit, CorrectsOneHeaderAndDiscardsTheNext) {
  Cells cells = cells_of("atm", 6);
  cells[0][2] ^= 0x10;  // the very first cell, which a hunt would pass over
  cells[6][4] ^= 0x01;
  cells[7][0] ^= 0x80;
  EXPECT_EQ(faults_in(cells),
            "1 atm.hec corrected\n7 atm.hec corrected\n8 atm.hec bad\n9 aal5.crc bad\nexit 1\n");
  EXPECT_EQ(scratch.run("jq -cj 'select(.status == \"corrected\") | [.byte, .bit]' findings").out,
            "[2,4][4,0]");
}

TEST_F(AtmAudit, TellsDamageFromAnAbortAndFromAWrongLength) {
  Cells cells = cells_of("atm", 4);
  cells[4][20] ^= 0x04;
  std::fill(cells[8].end() - 8, cells[8].end(), 0);
  Buffer pdu = Buffer(40, 1) + hex("0000 0029");
  pdu.resize(48);
  put_be32(&pdu[44], ~bit_at_a_time::aal5_register(Bytes(pdu).first(44)));
  atm::aal5_segment(pdu, {.vci = 99}, cells);
  EXPECT_EQ(faults_in(cells),
            "6 aal5.crc bad single-bit\n6 udp bad\n9 aal5.crc unverifiable aborted\n"
            "13 aal5.crc malformed length-too-long\nexit 1\n");
}

TEST_F(AtmAudit, BlamesALostCellButNotTheEndsOfTheCapture) {
  Cells cells = cells_of("atm", 5);
  EXPECT_EQ(faults_in(Cells(cells.begin() + 1, cells.end() - 1)),
            "2 aal5.crc unverifiable missed-beginning\n12 aal5.crc unverifiable unfinished-pdu\n"
            "12 udp unverifiable unfinished-pdu\nexit 0\n");
  cells.erase(cells.begin() + 6);  // a later PDU's first
  cells.erase(cells.begin() + 1);  // the first PDU's second
  EXPECT_EQ(faults_in(cells), "2 aal5.crc bad\n7 aal5.crc bad\nexit 1\n");
}

TEST_F(AtmAudit, ChecksOamCellsAndKeepsThemOutOfThePdu) {
  Cells cells = cells_of("atm", 3);
  Cells oam = cells_of("oam", 2);
  oam[1][30] ^= 1;
  cells.insert(cells.begin() + 4, {oam[0], atm::idle_cell(), oam[1]});
  EXPECT_EQ(faults_in(cells), "7 oam.crc bad\nexit 1\n");
  EXPECT_EQ(last(R"([.checks["aal5.crc", "oam.crc"].good])"), "[3,1]");
}

TEST_F(AtmAudit, RecognisesAal34BesideAal5EvenIfItsFirstCellIsDamaged) {
  Cells cells = cells_of("aal34", 4);
  cells[0][9] ^= 1;
  cells[7][9] ^= 1;
  const Cells other = aal5_cells(Buffer(200, 0), 77);  // a cell of zeros has a right CRC-10
  cells.insert(cells.end(), other.begin(), other.end());
  EXPECT_EQ(faults_in(cells), "1 aal34.crc bad\n8 aal34.crc bad\nexit 1\n");
  EXPECT_EQ(last(R"([.checks["aal34.crc", "aal5.crc", "udp"].good])"), "[10,1,2]");
}

TEST(Aal34, LaysOutAMessageAsI363Does) {
  Cells cells;
  atm::aal34::segment(Buffer(41, 0xee), 0x5a, {.vci = 32}, cells);
  ASSERT_EQ(cells.size(), 2U);
  const auto without_crc = [](atm::Cell cell) {
    cell[51] &= 0xfc;
    return Buffer(cell.begin() + 5, cell.end() - 1);
  };
  EXPECT_EQ(without_crc(cells[0]), hex("8000 005a0029") + Buffer(40, 0xee) + Buffer{44 << 2});
  EXPECT_EQ(without_crc(cells[1]), hex("4400 ee000000 005a0029") + Buffer(36, 0) + Buffer{8 << 2});
}

TEST_F(AtmAudit, FindsOutAboutScramblingAndDistrustsTheFirst43Bits) {
  for (const char* protocol : {"atm", "aal34", "oam"}) {
    EXPECT_EQ(faults_in(scrambled(cells_of(protocol, 9))), "exit 0\n") << protocol;
  }
  const Cells cells = scrambled(cells_of("atm", 5));
  const Buffer cut = stream_of(Cells(cells.begin() + 3, cells.end()));
  EXPECT_EQ(faults_in(cut), "3 aal5.crc unverifiable missed-beginning\nexit 0\n");
  EXPECT_EQ(last(".checks.udp.good", "--scrambler on"), "3");
  EXPECT_EQ(last(".checks.udp.good", "--scrambler off"), "null");
}

TEST_F(AtmAudit, ReadsTheTopOfTheVpiOnlyAsNni) {
  Cells cells;
  for (size_t i = 0; i < 3; ++i) {
    for (const int vpi : {0x101, 0x201}) {
      Cells pdu;
      atm::aal5_segment(atm::aal5_seal(noise(120, vpi)),
                        {.vpi = static_cast<uint16_t>(vpi), .vci = 32}, pdu, atm::Format::nni);
      cells.push_back(pdu[i]);
    }
  }
  EXPECT_EQ(faults_in(stream_of(cells), "--nni"), "exit 0\n");
  EXPECT_TRUE(contains(faults_in(cells), "aal5.crc bad"));
}

TEST_F(AtmAudit, CountsWhatItGivesUpOfAFloodOrAnEndlessPdu) {
  Cells cells(3 * 1366, aal5_cells(noise(60))[0]);
  for (uint32_t i = 0; i < 70000; ++i) {
    const atm::Header header{.vpi = static_cast<uint16_t>(2 + i % 200),
                             .vci = static_cast<uint16_t>(32 + i / 200)};
    cells.push_back(atm::make_cell(header, payload_of(cells[0])));
  }
  scratch.write("in", stream_of(cells));
  EXPECT_EQ(last(R"(.checks["aal5.crc"])"), R"({"unverifiable":70003})");
}

TEST_F(AtmAudit, ChecksWhatItCanOfACaptureOfFirstCells) {
  const Cells cells = cells_of("atm", 3);
  const Buffer records = erf_record(cells[0]) + erf_record(cells[3]) + erf_record(cells[6]) +
                         erf_record(aal5_cells(noise(40))[0]);
  EXPECT_TRUE(contains(faults_in_erf(records), "exit 0"));
  EXPECT_EQ(summary(scratch, "in", R"([.checks["aal5.crc", "ipv4"]])"),
            R"([{"good":1,"unverifiable":3},{"good":3}])");
}

TEST_F(AtmAudit, ChecksAal5RecordsWhetherOrNotTheirLengthCountsTheHeader) {
  traffic::Generator generator({.protocol = "aal5", .size = 120});
  const Buffer whole = copy_of(generator.next()->bytes());
  Buffer header_not_counted = whole;
  put_be16(&header_not_counted[14], 144);
  Buffer snapped(whole.begin(), whole.begin() + 72);
  put_be16(&snapped[10], 72);
  Buffer damaged = whole;
  damaged[150] ^= 1;
  EXPECT_EQ(faults_in_erf(whole + header_not_counted + snapped + damaged),
            "3 aal5.crc unverifiable snapped\n3 udp unverifiable snapped\n"
            "4 aal5.crc bad single-bit\nexit 1\n");
  EXPECT_EQ(scratch.run("jq -j '.byte // empty' findings").out, "150");
}

TEST(HdlcAudit, FailsDamageAndOnlyCountsWhatTheStandardDiscards) {
  bit_at_a_time::HdlcTransmitter sender;
  sender.raw(0, 16);
  for (const char* frame : {"033f5bec", "01738357", "013f", "013febde", "03733364"}) {
    sender.flag();
    sender.stuffed(hex(frame));
  }
  sender.raw(0, 2);
  sender.flag();
  sender.stuffed(hex("01020304"));
  sender.raw(0xff, 8);
  sender.flag();
  sender.stuffed(hex("01020304"));
  const Scratch scratch;
  scratch.write("in", sender.line);
  EXPECT_EQ(faults(scratch, "--stream hdlc-bits in"),
            "3 hdlc.fcs bad\n4 hdlc.fcs malformed misaligned\n5 hdlc.fcs unverifiable aborted\n"
            "exit 1\n");
  EXPECT_EQ(summary(scratch, "--stream hdlc-bits in", ".given_up"),
            R"({"skipped-bytes":2,"short-frames":1,"unfinished-frames":1})");
}

TEST(HdlcAudit, DropsControlCharactersOnlyWhenAsked) {
  const Scratch scratch;
  scratch.write("in", hex("7e 03 3f 11 5b ec 7e"));
  EXPECT_EQ(faults(scratch, "--stream hdlc-octets --accm 0x000a0000 in"), "exit 0\n");
  EXPECT_EQ(faults(scratch, "--stream hdlc-octets in"), "1 hdlc.fcs bad\nexit 1\n");
  for (const char* options : {"--stream hdlc-octets --accm xyz", "--stream hdlc-bits --accm 0",
                              "--scrambler on", "--stream hdlc-octets --fcs absent"}) {
    EXPECT_EQ(faults(scratch, std::string(options) + " in"), "exit 2\n") << options;
  }
}

TEST(StreamAudit, NeverPassesNoiseOrSilence) {
  const Scratch scratch;
  scratch.write("noise", noise(300000));
  scratch.write("zeros", Buffer(300000, 0));
  scratch.write("endless", hex("7e") + Buffer(300000, 0x55));
  for (const std::string kind : {"atm-cells", "hdlc-bits", "hdlc-octets"}) {
    const std::string audit = "wiresum audit --stream " + kind;
    EXPECT_EQ(scratch.run(audit + " noise").status, kind == "atm-cells" ? 2 : 1) << kind;
    EXPECT_EQ(scratch.run(audit + " endless").status, kind == "atm-cells" ? 2 : 1) << kind;
    const Outcome silence = scratch.run(audit + " zeros");
    EXPECT_EQ(silence.status, 2);
    EXPECT_TRUE(contains(silence.err, "nothing was checked")) << silence.err;
  }
}

// The frames with their flags, and then the notes.
std::vector<std::pair<Buffer, uint64_t>> parse_in_pieces(LineCode code, Bytes stream, size_t size) {
  const auto parser = capture::stream_parser(code);
  std::vector<std::pair<Buffer, uint64_t>> all;
  for (const Bytes piece : pieces_of(stream, size)) {
    capture::Parsed out;
    parser->parse(piece, 0, out);
    if (piece.end() == stream.end()) parser->finish(0, stream.size(), out);
    for (const Frame& frame : out.frames) all.emplace_back(copy_of(frame.bytes()), frame.flags);
  }
  for (const capture::Note& note : parser->notes()) all.emplace_back(Buffer{}, note.count);
  return all;
}

TEST(StreamParser, GivesTheSameFramesForPiecesOfAnySize) {
  const Buffer cells = stream_of(scrambled(cells_of("atm", 20, 3)));
  const Buffer stream = noise(100) + cells + noise(3000, 2) + cells + noise(30);
  for (const LineCode code : {LineCode::atm_cells, LineCode::hdlc_bits, LineCode::hdlc_octets}) {
    const auto whole = parse_in_pieces(code, stream, stream.size());
    EXPECT_GT(whole.size(), 20U);
    for (const size_t size : {1, 7, 53, 847, 848, 849, 4096}) {
      EXPECT_TRUE(parse_in_pieces(code, stream, size) == whole)
          << static_cast<int>(code) << ", " << size;
    }
  }
}

TEST(Samples, AreWhatTheirScriptMakes) {
  const Scratch scratch;
  const std::string folder = "'" + source_path("pcaps").string() + "'";
  const Outcome outcome = scratch.run("mkdir made && python3 " + folder + "/remake.py made && " +
                                      "diff -rq -x README.md -x remake.py made " + folder);
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
}

TEST(Samples, HoldTheFaultsThatTheirReadmeLists) {
  const Scratch scratch;
  const auto faults_in = [&](const std::string& name, bool is_stream = false) {
    const std::string kind = is_stream ? "--stream " + name.substr(name.find('.') + 1) : "";
    return faults(scratch, kind + " '" + source_path("pcaps/" + name).string() + "'");
  };
  for (const char* name :
       {"clean.pcap", "ethernet.erf", "pos.erf", "atm.erf", "aal5.erf", "aal5-erf.pcap"}) {
    EXPECT_EQ(faults_in(name), "exit 0\n") << name;
  }
  for (const char* name : {"clean.atm-cells", "clean.hdlc-bits", "clean.hdlc-octets"}) {
    EXPECT_EQ(faults_in(name, true), "exit 0\n") << name;
  }
  EXPECT_EQ(faults_in("damaged.pcap"),
            "3 eth.fcs bad single-bit\n3 udp bad\n7 eth.fcs bad byte-swapped\n"
            "11 eth.fcs bad inverted\n14 eth.fcs bad zero\n18 udp bad under-good-fcs\nexit 1\n");
  EXPECT_EQ(faults_in("damaged.hdlc-bits", true),
            "3 hdlc.fcs malformed misaligned\n7 hdlc.fcs unverifiable aborted\nexit 1\n");
  std::string slip;
  for (int cell = 36; cell <= 42; ++cell) slip += std::to_string(cell) + " atm.hec bad\n";
  EXPECT_EQ(faults_in("damaged.atm-cells", true),
            "10 atm.hec corrected\n16 atm.hec bad\n18 aal5.crc bad\n24 aal5.crc bad single-bit\n"
            "24 udp bad\n34 aal5.crc unverifiable unfinished-pdu\n"
            "34 udp unverifiable unfinished-pdu\n" +
                slip + "44 aal5.crc unverifiable missed-beginning\nexit 1\n");
}

}  // namespace
}  // namespace wiresum::test::streams_test
