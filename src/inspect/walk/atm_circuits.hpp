// The walk over ATM cells and AAL5 PDUs, and what it remembers of each circuit.
#pragma once

#include <wiresum/atm.hpp>

#include <array>
#include <memory>

#include "framers/serial/circuit_table.hpp"
#include "inspect/walk/link.hpp"
#include "inspect/walk/walk.hpp"

namespace wiresum {

// Only signalling says which adaptation layer a circuit uses, so its cells have to show it. It is
// AAL5 unless they look like AAL3/4's, by a margin that chance does not reach.
class AtmCircuits {
 public:
  explicit AtmCircuits(bool nni);

  atm::Format format() const noexcept { return format_; }
  // Cells with a HEC come only from a raw stream, so there is one line and one receiver.
  atm::HecReceiver& receiver() noexcept { return receiver_; }

  void add_user_cell(Walk& walk, const LinkFrame& link, const atm::Header& header,
                     atm::Payload payload);
  // Reports every PDU in progress as unverifiable, and forgets every circuit.
  void finish(WalkMemory& memory);

 private:
  struct Notes {
    std::array<Origin, 3> origins;  // of the PDU's first cells
    bool is_aal34 = false;
    bool gave_whole_pdus = false;  // of more than one cell
    bool starts_unsure = false;
    uint8_t next_sequence = 0;  // of an AAL3/4 message
  };
  using Table = atm::CircuitTable<Notes>;
  using Circuit = Table::Circuit;

  void add_aal5_cell(Walk& walk, Circuit& circuit, bool is_last, atm::Payload payload);
  void add_aal34_cell(Walk& walk, const Circuit& circuit, atm::Payload payload);
  void change_to_aal34(Circuit& circuit);
  void report_lost_pdu(const Circuit& circuit);
  void report_lost_message(const Circuit& message);

  atm::Format format_;
  atm::HecReceiver receiver_;
  Table circuits_;
  Table messages_;  // AAL3/4's, by circuit and MID
  WalkMemory* memory_ = nullptr;
  std::unique_ptr<Walk> lone_walk_;  // for the beginning of a lost PDU
};

void walk_atm_cell(Walk& walk, const LinkFrame& link);
void walk_aal5_pdu(Walk& walk, const LinkFrame& link);

// Steps that reassembly shares with those two.
inline bool payload_is_unsure(const Walk& walk) noexcept {
  return (walk.frame().flags & Frame::unsure_payload) != 0;
}
void name_circuit(Walk& walk, uint16_t vpi, uint16_t vci) noexcept;
bool walk_crc10(Walk& walk, Check check, atm::Payload payload, bool is_unsure);
void walk_aal5(Walk& walk, const atm::Aal5Pdu& pdu);

}  // namespace wiresum
