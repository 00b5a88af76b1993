#include <gtest/gtest.h>
#include <wiresum/atm.hpp>

#include <numeric>

#include "serial/bit_at_a_time.hpp"
#include "serial/buffers.hpp"

namespace wiresum::test::aal5_test {
namespace {

using namespace atm;
using Outcome = Aal5Pdu::Outcome;

std::optional<Aal5Pdu> add(Aal5Reassembler& reassembler, Cell cell, uint32_t link = 0) {
  return reassembler.add(parse_header(std::span(cell).first<4>()), payload_of(cell), link);
}

std::vector<Outcome> outcomes_of(const std::vector<Cell>& cells) {
  Aal5Reassembler reassembler;
  std::vector<Outcome> outcomes;
  for (const Cell& cell : cells) {
    if (const auto pdu = add(reassembler, cell)) outcomes.push_back(pdu->outcome);
  }
  return outcomes;
}

Buffer with_length(Buffer pdu, uint16_t length) {
  put_be16(&pdu[pdu.size() - 6], length);
  put_be32(&pdu[pdu.size() - 4], ~bit_at_a_time::aal5_register(Bytes(pdu).first(pdu.size() - 4)));
  return pdu;
}

TEST(Aal5, MatchesI363AppendixI) {
  Buffer counting(40);
  std::iota(counting.begin(), counting.end(), 1);
  EXPECT_EQ(aal5_seal(Buffer(40, 0)), Buffer(40, 0) + hex("00000028 864d7f99"));
  EXPECT_EQ(aal5_seal(Buffer(40, 0xff)), Buffer(40, 0xff) + hex("00000028 c55e457a"));
  EXPECT_EQ(aal5_seal(counting), counting + hex("00000028 bf671ed0"));
  const Buffer marked = counting + hex("11220028 acba602a");
  EXPECT_EQ(aal5_seal(counting, 0x11, 0x22), marked);
  EXPECT_EQ(aal5_verify(marked).uu, 0x11);
  EXPECT_EQ(aal5_verify(marked).cpi, 0x22);
}

TEST(Aal5, CarriesEveryAmountOfPaddingAndTheLargestPdu) {
  std::vector<size_t> sizes(100);
  std::iota(sizes.begin(), sizes.end(), 1);
  sizes.push_back(65535);
  Aal5Reassembler reassembler;
  for (const size_t size : sizes) {
    const Buffer data = noise(size);
    const std::vector<Cell> cells = aal5_cells(data);
    EXPECT_EQ(cells.size(), (size + 8 + 47) / 48);
    std::optional<Aal5Pdu> pdu;
    for (const Cell& cell : cells) pdu = add(reassembler, cell);
    ASSERT_TRUE(pdu);
    EXPECT_EQ(pdu->outcome, Outcome::good);
    EXPECT_EQ(copy_of(pdu->data), data);
    EXPECT_EQ(bit_at_a_time::aal5_register(pdu->bytes), 0xc704dd7bU);
    EXPECT_EQ(pdu->may_lack_beginning, size == 1);
  }
}

TEST(Aal5, RefusesWhatItCannotSend) {
  std::vector<Cell> cells;
  EXPECT_THROW(aal5_seal({}), std::invalid_argument);
  EXPECT_THROW(aal5_seal(Buffer(65536)), std::invalid_argument);
  EXPECT_THROW(aal5_segment(Buffer(47), {.vci = 32}, cells), std::invalid_argument);
  EXPECT_THROW(aal5_segment(Buffer(48), {.vci = 3}, cells), std::invalid_argument);
}

TEST(Aal5, ChecksTheLengthApartFromTheCrc) {
  const Buffer pdu = aal5_seal(noise(64));
  EXPECT_EQ(aal5_verify(with_length(pdu, 88)).outcome, Outcome::good);
  EXPECT_EQ(aal5_verify(with_length(pdu, 41)).outcome, Outcome::good);
  EXPECT_EQ(aal5_verify(with_length(pdu, 89)).outcome, Outcome::bad_length);
  EXPECT_EQ(aal5_verify(with_length(pdu, 40)).outcome, Outcome::bad_length);
  EXPECT_EQ(aal5_verify(with_length(pdu, 0)).outcome, Outcome::aborted);
  EXPECT_EQ(aal5_verify(noise(48) + Buffer(48, 0)).outcome, Outcome::aborted);
  EXPECT_EQ(aal5_verify(Bytes(pdu).first(95)).outcome, Outcome::bad_length);
}

TEST(Aal5, NeverTakesOneFlippedBitForAnAbort) {
  const Buffer pdu = aal5_seal(noise(64));
  for (size_t bit = 0; bit < 8 * pdu.size(); ++bit) {
    Buffer damaged = pdu;
    damaged[bit / 8] ^= static_cast<uint8_t>(1 << bit % 8);
    EXPECT_EQ(aal5_verify(damaged).outcome, Outcome::bad_crc) << bit;
  }
}

TEST(Aal5Reassembly, KeepsCircuitsAndLinksApart) {
  Aal5Reassembler reassembler;
  size_t good = 0;
  for (size_t cell = 0; cell < 5; ++cell) {
    for (uint16_t circuit = 0; circuit < 20; ++circuit) {
      const Buffer data = noise(200, circuit);
      const auto pdu = add(reassembler, aal5_cells(data, 32 + circuit / 2)[cell], circuit % 2);
      good += pdu && pdu->outcome == Outcome::good && copy_of(pdu->data) == data ? 1 : 0;
    }
  }
  EXPECT_EQ(good, 20U);
}

TEST(Aal5Reassembly, LeavesOutManagementAndIdleCells) {
  std::vector<Cell> cells = aal5_cells(noise(200));
  Cell other = idle_cell();
  cells.insert(cells.begin() + 1, other);
  for (uint8_t pti = 4; pti < 8; ++pti) {
    cells.insert(cells.begin() + 2,
                 make_cell({.vpi = 1, .vci = 32, .pti = pti}, payload_of(other)));
  }
  cells.push_back(make_cell({.vpi = 1, .vci = 4, .pti = 1}, payload_of(other)));
  EXPECT_EQ(outcomes_of(cells), std::vector{Outcome::good});
}

TEST(Aal5Reassembly, FindsLostInsertedAndSwappedCellsAndRecovers) {
  const std::vector<Cell> c = aal5_cells(noise(120));
  const std::vector expected{Outcome::bad_crc, Outcome::good};
  EXPECT_EQ(outcomes_of({c[0], c[2], c[0], c[1], c[2]}), expected);
  EXPECT_EQ(outcomes_of({c[0], c[1], c[1], c[2], c[0], c[1], c[2]}), expected);
  EXPECT_EQ(outcomes_of({c[1], c[0], c[2], c[0], c[1], c[2]}), expected);
  EXPECT_EQ(outcomes_of({c[0], c[1], c[0], c[1], c[2], c[0], c[1], c[2]}), expected);
}

TEST(Aal5Reassembly, GivesUpAPduThatNeverEnds) {
  const std::vector<Cell> cells = aal5_cells(noise(60));
  Aal5Reassembler reassembler;
  for (int i = 0; i < 3 * 1366 + 1; ++i) ASSERT_FALSE(add(reassembler, cells[0]));
  EXPECT_EQ(reassembler.counters().too_long, 3U);
  reassembler.reset();
  EXPECT_EQ(reassembler.counters().unfinished, 1U);
}

TEST(Aal5Reassembly, ServesABusyCircuitThroughAFloodOfOthers) {
  const std::vector<Cell> busy = aal5_cells(noise(1000 * 48 - 8));
  // Either limit leaves room for the busy circuit and for at most 250 of the others.
  for (const ReassemblyLimits limits : {ReassemblyLimits{.circuits = 251}, {.bytes = 60000}}) {
    Aal5Reassembler reassembler(limits);
    std::optional<Aal5Pdu> pdu;
    for (uint16_t i = 0; i < 1000; ++i) {
      add(reassembler, aal5_cells(noise(60), 100 + i)[0]);
      pdu = add(reassembler, busy[i]);
    }
    ASSERT_TRUE(pdu);
    EXPECT_EQ(pdu->outcome, Outcome::good);
    reassembler.reset();
    EXPECT_GE(reassembler.counters().evicted, 750U);
    EXPECT_EQ(reassembler.counters().evicted + reassembler.counters().unfinished, 1000U);
  }
}

}  // namespace
}  // namespace wiresum::test::aal5_test
