#include <wiresum/codes.hpp>
#include <wiresum/kernel.hpp>
#include <wiresum/sums.hpp>

#include <exception>

#include "api/conversions.hpp"
#include "kernels/standard_crcs.hpp"

using namespace wiresum;

struct wiresum_crc {
  Crc engine;
};

const char* wiresum_version() { return WIRESUM_VERSION; }

const char* wiresum_kernel() {
  try {
    return active_kernel().data();
  } catch (const std::exception&) {
    return nullptr;
  }
}

uint32_t wiresum_crc32(uint32_t crc, const void* data, size_t size) {
  return static_cast<uint32_t>(ethernet_crc().extend(crc, bytes_at(data, size)));
}

uint32_t wiresum_crc32c(uint32_t crc, const void* data, size_t size) {
  return static_cast<uint32_t>(castagnoli_crc().extend(crc, bytes_at(data, size)));
}

uint16_t wiresum_fletcher16(uint16_t sums, const void* data, size_t size) {
  const Fletcher before{static_cast<uint8_t>((sums & 0xff) % 255),
                        static_cast<uint8_t>((sums >> 8) % 255)};
  const Fletcher after = fletcher(bytes_at(data, size), before);
  return static_cast<uint16_t>(after.c1 << 8 | after.c0);
}

uint16_t wiresum_internet_checksum(const void* data, size_t size) {
  return internet_checksum(bytes_at(data, size));
}

uint16_t wiresum_internet_combine(uint16_t first, uint16_t second, size_t first_size) {
  const auto complement = [](uint16_t value) { return static_cast<uint16_t>(~value); };
  return complement(internet_combine(complement(first), complement(second), first_size));
}

uint16_t wiresum_internet_update(uint16_t checksum, uint16_t old_word, uint16_t new_word) {
  return internet_update(checksum, old_word, new_word);
}

wiresum_crc* wiresum_crc_new(const char* model) {
  try {
    return model == nullptr ? nullptr : new wiresum_crc{Crc(parse_crc_model(model))};
  } catch (const std::exception&) {
    return nullptr;
  }
}

void wiresum_crc_free(wiresum_crc* crc) { delete crc; }

uint64_t wiresum_crc_compute(const wiresum_crc* crc, const void* data, size_t size) {
  return crc->engine(bytes_at(data, size));
}

uint64_t wiresum_crc_extend(const wiresum_crc* crc, uint64_t before, const void* data,
                            size_t size) {
  return crc->engine.extend(before, bytes_at(data, size));
}
