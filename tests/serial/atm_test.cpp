#include <gtest/gtest.h>
#include <wiresum/atm.hpp>

#include "serial/bit_at_a_time.hpp"
#include "serial/buffers.hpp"

namespace wiresum::test::atm_test {
namespace {

using namespace atm;
using Action = HecResult::Action;
using FiveBytes = std::array<uint8_t, header_size>;
using Cells = std::vector<Cell>;

constexpr std::array<uint8_t, payload_size> zeros{};
constexpr FiveBytes idle_header{0, 0, 0, 1, 0x52};

FiveBytes with_errors(std::initializer_list<int> bits) {
  FiveBytes header = idle_header;
  for (const int bit : bits) header[bit / 8] ^= static_cast<uint8_t>(1 << bit % 8);
  return header;
}

TEST(AtmHeader, HasItsFieldsWhereI361PutsThem) {
  const Header uni{.gfc = 0xa, .vpi = 0xbc, .vci = 0x1234, .pti = 5, .clp = true};
  const Header nni{.vpi = 0xabc, .vci = 0x1234, .pti = 5, .clp = true};
  const Cell cell = make_cell(uni, zeros);
  const auto bytes = std::span(cell).first<4>();
  EXPECT_EQ(copy_of(bytes), hex("abc1234b"));
  EXPECT_EQ(make_cell(nni, zeros, Format::nni), cell);
  EXPECT_EQ(parse_header(bytes), uni);
  EXPECT_EQ(parse_header(bytes, Format::nni), nni);

  EXPECT_THROW(make_cell(nni, zeros), std::invalid_argument);
  EXPECT_THROW(make_cell(uni, zeros, Format::nni), std::invalid_argument);
  EXPECT_THROW(make_cell({.pti = 8}, zeros), std::invalid_argument);
}

TEST(Hec, MatchesI432AndAShiftRegister) {
  EXPECT_EQ(copy_of(make_cell({}, zeros)), hex("00000000 55") + Buffer(48, 0));
  EXPECT_EQ(copy_of(idle_cell()), hex("00000001 52") + Buffer(48, 0x6a));
  const Buffer headers = noise(8000);
  for (const Bytes header : pieces_of(headers, 4)) {
    ASSERT_EQ(hec(header.first<4>()), bit_at_a_time::hec(header));
  }
}

TEST(Hec, CorrectsAll40SingleErrors) {
  for (int bit = 0; bit < 40; ++bit) {
    FiveBytes header = with_errors({bit});
    const HecResult result = correct_header(header);
    EXPECT_EQ(result.action, Action::corrected);
    EXPECT_EQ(8 * result.byte + result.bit, bit);
    EXPECT_EQ(header, idle_header);
  }
}

TEST(Hec, DiscardsAll780DoubleErrorsAndMiscorrects2908TripleErrors) {
  int discarded = 0;
  int miscorrected = 0;
  for (int a = 0; a < 40; ++a) {
    for (int b = 0; b < a; ++b) {
      FiveBytes header = with_errors({a, b});
      discarded += correct_header(header).action == Action::discarded ? 1 : 0;
      EXPECT_EQ(header, with_errors({a, b}));
      for (int c = 0; c < b; ++c) {
        header = with_errors({a, b, c});
        miscorrected += correct_header(header).action == Action::corrected ? 1 : 0;
      }
    }
  }
  EXPECT_EQ(discarded, 780);
  EXPECT_EQ(miscorrected, 2908);
}

TEST(Hec, CorrectsOnlyAfterACleanHeader) {
  HecReceiver receiver;
  const auto receive = [&](FiveBytes header) { return receiver.receive(header).action; };
  EXPECT_EQ(receive(with_errors({3})), Action::corrected);
  EXPECT_FALSE(receiver.in_correction_mode());
  EXPECT_EQ(receive(with_errors({3})), Action::discarded);
  EXPECT_EQ(receive(with_errors({3})), Action::discarded);
  EXPECT_EQ(receive(idle_header), Action::accepted);
  EXPECT_EQ(receive(with_errors({3, 9})), Action::discarded);
  EXPECT_EQ(receive(with_errors({3})), Action::discarded);
  EXPECT_EQ(receive(idle_header), Action::accepted);
  EXPECT_EQ(receive(with_errors({39})), Action::corrected);
}

TEST(Scrambler, MatchesAShiftRegisterAndSynchronisesIn43Bits) {
  const Buffer data = noise(5 * payload_size);
  Buffer line = data;
  const auto payload = [&](size_t i) { return std::span(line).subspan(48 * i).first<48>(); };
  Scrambler sender;
  for (size_t i = 0; i < 5; ++i) sender.scramble(payload(i));
  EXPECT_EQ(line, bit_at_a_time::scramble(data));

  Scrambler late_receiver;
  for (size_t i = 1; i < 5; ++i) late_receiver.descramble(payload(i));
  EXPECT_NE(copy_of(Bytes(line).subspan(48, 5)), copy_of(Bytes(data).subspan(48, 5)));
  EXPECT_EQ(copy_of(Bytes(line).subspan(54)), copy_of(Bytes(data).subspan(54)));
}

TEST(Crc10, MatchesI610AndAShiftRegister) {
  std::vector<Buffer> payloads{
      hex("11") + Buffer(45, 0x6a) + hex("00af"),
      hex("1801 aaaaaaaa") + Buffer(16, 0xff) + Buffer(24, 0x6a) + hex("02ac"),
      hex("10") + Buffer(45, 0x6a) + hex("03b9"), Buffer(46, 0xff) + hex("030f")};
  for (unsigned length = 0; length < 64; ++length) {  // AAL3/4 uses the six bits before the CRC
    Buffer payload = noise(46, length) + Buffer{static_cast<uint8_t>(length << 2), 0};
    put_be16(&payload[46], static_cast<uint16_t>(length << 10 | bit_at_a_time::crc10(payload)));
    payloads.push_back(payload);
  }
  for (const Buffer& expected : payloads) {
    Buffer payload = expected;
    payload[46] ^= 2;
    EXPECT_FALSE(verify_crc10(std::span(payload).first<48>()));
    seal_crc10(std::span(payload).first<48>());
    EXPECT_EQ(payload, expected);
    EXPECT_TRUE(verify_crc10(std::span(payload).first<48>()));
  }
}

struct Delineation {
  Cells cells;
  uint64_t skipped = 0;
  uint64_t losses = 0;
  bool operator==(const Delineation&) const = default;
};

Delineation delineate_in_pieces(Bytes stream, size_t size, const DelineatorOptions& options) {
  Delineator delineator(options);
  Cells cells;
  Cell cell;
  for (Bytes piece : pieces_of(stream, size)) {
    while (delineator.next(piece, cell)) cells.push_back(cell);
  }
  while (delineator.finish(cell)) cells.push_back(cell);
  return {cells, delineator.counters().skipped_bytes, delineator.counters().losses};
}

// Also proves that the size of the pieces makes no difference, and that every byte is counted.
Delineation delineate(Bytes stream, const DelineatorOptions& options = {}) {
  Delineation whole = delineate_in_pieces(stream, stream.size(), options);
  for (const size_t size : {1, 5, 52, 53, 54, 400}) {
    EXPECT_TRUE(delineate_in_pieces(stream, size, options) == whole) << "pieces of " << size;
  }
  EXPECT_EQ(whole.cells.size() * cell_size + whole.skipped, stream.size());
  return whole;
}

Cells some_cells(size_t count) { return aal5_cells(noise(count * payload_size - 8)); }

TEST(Delineation, FindsEveryCellAtAnyOffset) {
  const Cells cells = some_cells(12);
  for (size_t offset = 0; offset < 120; ++offset) {
    EXPECT_EQ(delineate(noise(offset, offset) + stream_of(cells) + noise(30)),
              (Delineation{cells, offset + 30}));
  }
}

TEST(Delineation, ConfirmsWithDeltaHeadersAfterTheFirst) {
  Delineator delineator;
  Cell cell;
  const Cell idle = idle_cell();
  EXPECT_EQ(delineator.phase(), Delineator::Phase::hunt);
  for (int count = 1; count <= 7; ++count) {
    Bytes piece = idle;
    EXPECT_EQ(delineator.next(piece, cell), count == 7);
    EXPECT_EQ(delineator.phase(), count < 7 ? Delineator::Phase::presync : Delineator::Phase::sync);
  }
  EXPECT_THROW(Delineator({.delta = 65}), std::invalid_argument);
  EXPECT_THROW(Delineator({.alpha = 0}), std::invalid_argument);
}

TEST(Delineation, IsNotHeldUpByAFalseStart) {
  const Cells cells = some_cells(10);
  const Buffer decoy = stream_of(Cells(6, idle_cell())) + hex("ffffffffffff");
  EXPECT_EQ(delineate(decoy + stream_of(cells)), (Delineation{cells, decoy.size()}));
}

TEST(Delineation, IsLostAfterAlphaWrongHeadersAndNoFewer) {
  for (const size_t wrong : {6, 7}) {
    Cells cells = some_cells(30);
    for (size_t i = 0; i < wrong; ++i) cells[10 + i][4] ^= 0xff;
    EXPECT_EQ(delineate(stream_of(cells)), (Delineation{cells, 0, wrong - 6}));
  }
}

TEST(Delineation, RecoversAfterASlip) {
  const Cells cells = some_cells(40);
  Buffer stream = stream_of(cells);
  stream.erase(stream.begin() + 10 * cell_size + 20);
  const Delineation found = delineate(stream);
  EXPECT_EQ(found.losses, 1U);
  // Eleven right headers, seven wrong ones, and most of one cell passed over in the hunt.
  ASSERT_EQ(found.cells.size(), 39U);
  EXPECT_EQ(Cells(found.cells.begin() + 18, found.cells.end()),
            Cells(cells.begin() + 19, cells.end()));
}

TEST(Delineation, TakesThreeCellsAtTheEndButNeverNoise) {
  EXPECT_EQ(delineate(noise(9) + stream_of(some_cells(3))).cells, some_cells(3));
  EXPECT_EQ(delineate(noise(9) + stream_of(some_cells(2))).cells, Cells{});
  EXPECT_EQ(delineate(stream_of(some_cells(1)), {.starts_in_sync = true}).cells, some_cells(1));
  for (const Buffer& stream : {noise(300000), Buffer(9000, 0), Buffer(9000, 0xff)}) {
    EXPECT_EQ(delineate(stream).cells, Cells{});
  }
}

}  // namespace
}  // namespace wiresum::test::atm_test
