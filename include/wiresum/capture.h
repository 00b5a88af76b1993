/* libwiresum-capture: reads pcap, pcapng and ERF files, plain or compressed, in constant memory.
 *
 * One wiresum_capture serves one thread at a time. No C++ exception leaves these functions. */
#ifndef WIRESUM_CAPTURE_H
#define WIRESUM_CAPTURE_H

#include <wiresum/common.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct wiresum_capture wiresum_capture;

/* Later releases may add members at the end. */
typedef struct {
  wiresum_frame frame; /* the bytes captured */
  size_t wire_size;    /* more than frame.size if a snap length cut it short */
  uint64_t time_ns;    /* since 1970; 0 if unknown */
  uint32_t interface;  /* counted across the file's sections */
  unsigned link_type;  /* a LINKTYPE number. An ERF frame is its whole record, of type 197. */
  int fcs_size;        /* bytes of FCS that the file declares, or -1 */
} wiresum_record;

/* "-" is standard input. Null only if memory runs out: for other errors see below. */
WIRESUM_API wiresum_capture* wiresum_capture_open(const char* path);
WIRESUM_API void wiresum_capture_close(wiresum_capture* capture);

/* The record and its bytes belong to the capture, and are valid only until the next call,
 * so they cannot be gathered into a burst. Null at the end of the file, or after an error. */
WIRESUM_API const wiresum_record* wiresum_capture_next(wiresum_capture* capture);

/* Fills in up to `most` packets and returns how many: 0 only at the end of the file, after an
 * error, or if `most` is 0. The bytes of them all are valid until the next call of this or the
 * above. */
WIRESUM_API size_t wiresum_capture_read(wiresum_capture* capture, wiresum_packet* packets,
                                        size_t most);

/* What went wrong, with the file and offset; or null. Valid until the capture is closed. */
WIRESUM_API const char* wiresum_capture_error(const wiresum_capture* capture);

#ifdef __cplusplus
}
#endif

#endif
