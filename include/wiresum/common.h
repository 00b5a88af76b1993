/* What the C and C++ headers share. */
#ifndef WIRESUM_COMMON_H
#define WIRESUM_COMMON_H

#include <stddef.h>
#include <stdint.h>

/* Marks what the shared libraries export. Everything else is hidden. */
#define WIRESUM_API __attribute__((visibility("default")))

/* Borrowed bytes. `data` may be null where `size` is 0. */
typedef struct {
  const uint8_t* data;
  size_t size;
} wiresum_frame;

/* A frame with all that its file or port knows. The layout is final, and is that of wiresum::Frame
 * in <wiresum/frame.hpp>, which lists the flags. */
typedef struct {
  const uint8_t* data;
  uint32_t size;      /* bytes captured */
  uint32_t wire_size; /* more than `size` if a snap length cut it short */
  uint64_t number;    /* from 1 */
  uint64_t time_ns;   /* since 1970; 0 if unknown */
  uint32_t interface;
  uint16_t link_type; /* a LINKTYPE number of tcpdump.org */
  uint8_t fcs_size;   /* bytes of FCS that its source declares, or WIRESUM_FCS_UNDECLARED */
  uint8_t flags;
} wiresum_packet;

#define WIRESUM_FCS_UNDECLARED 255

#endif
