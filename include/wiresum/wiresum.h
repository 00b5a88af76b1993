/* wiresum's C API: checksum kernels, each protocol's verify and seal, and packet inspection.
 *
 * Threads: the functions may be called from any number of threads at once, except that one
 * wiresum_inspector or wiresum_audit serves one thread at a time.
 * Buffers: the caller owns them. None is kept after a call returns, none need be aligned, and no
 * byte outside one is read. Only the kernels take 2 GiB or more at once. Strings that are returned
 * last as long as the program. Errors are return values: no C++ exception leaves these functions.
 */
#ifndef WIRESUM_WIRESUM_H
#define WIRESUM_WIRESUM_H

#include <wiresum/common.h>

#ifdef __cplusplus
extern "C" {
#endif

WIRESUM_API const char* wiresum_version(void);

/* The name of the kernel in use. Null if the environment variable WIRESUM_KERNEL names one that is
 * unknown or that this CPU cannot run; a function that needs a kernel would then abort. */
WIRESUM_API const char* wiresum_kernel(void);

/* ---- Kernels ---- */

/* Each takes its own result on the bytes before, or 0 at the start, as zlib's crc32 does. */
WIRESUM_API uint32_t wiresum_crc32(uint32_t crc, const void* data, size_t size);
WIRESUM_API uint32_t wiresum_crc32c(uint32_t crc, const void* data, size_t size);
/* The two sums modulo 255: the plain one in the low byte, the weighted one in the high byte. */
WIRESUM_API uint16_t wiresum_fletcher16(uint16_t sums, const void* data, size_t size);

/* Internet checksums are numbers, to be stored high byte first. RFC 1071's example gives 0x220d. */
WIRESUM_API uint16_t wiresum_internet_checksum(const void* data, size_t size);
/* The checksum of two pieces joined, from the checksum of each. */
WIRESUM_API uint16_t wiresum_internet_combine(uint16_t first, uint16_t second, size_t first_size);
/* The checksum after one 16-bit word has changed (RFC 1624). */
WIRESUM_API uint16_t wiresum_internet_update(uint16_t checksum, uint16_t old_word,
                                             uint16_t new_word);

typedef struct wiresum_crc wiresum_crc;

/* Any CRC of up to 64 bits, by name ("CRC-16/IBM-SDLC") or by parameters ("width=8 poly=0x07").
 * Null if `model` is neither, or is ambiguous. */
WIRESUM_API wiresum_crc* wiresum_crc_new(const char* model);
WIRESUM_API void wiresum_crc_free(wiresum_crc* crc);
WIRESUM_API uint64_t wiresum_crc_compute(const wiresum_crc* crc, const void* data, size_t size);
/* `before` is the CRC of the bytes before these. */
WIRESUM_API uint64_t wiresum_crc_extend(const wiresum_crc* crc, uint64_t before, const void* data,
                                        size_t size);

/* ---- Findings ---- */

/* Later releases may add to the end of these three lists. */
typedef enum {
  WIRESUM_ETH_FCS,
  WIRESUM_WLAN_FCS,
  WIRESUM_HDLC_FCS,
  WIRESUM_ATM_HEC,
  WIRESUM_AAL5_CRC,
  WIRESUM_AAL34_CRC,
  WIRESUM_OAM_CRC,
  WIRESUM_IPV4,
  WIRESUM_UDP,
  WIRESUM_UDPLITE,
  WIRESUM_TCP,
  WIRESUM_ICMP,
  WIRESUM_ICMPV6,
  WIRESUM_IGMP,
  WIRESUM_GRE,
  WIRESUM_SCTP,
  WIRESUM_DCCP,
  WIRESUM_VRRP,
  WIRESUM_PIM,
  WIRESUM_OSPF,
  WIRESUM_OSPF_LSA,
  WIRESUM_ISIS_LSP,
  WIRESUM_CLNP,
  WIRESUM_ESIS,
  WIRESUM_TP4,
  WIRESUM_WPAN_FCS,
  WIRESUM_ROCE_ICRC,
  WIRESUM_OSPF_LLS,
  WIRESUM_ICMP_EXTENSION,
  WIRESUM_FCOE_CRC,
  WIRESUM_RSVP,
  WIRESUM_EIGRP,
  WIRESUM_NHRP,
  WIRESUM_MOBILITY,
  WIRESUM_CDP,
  WIRESUM_UDLD,
  WIRESUM_EDP
} wiresum_check;

typedef enum {
  WIRESUM_GOOD,
  WIRESUM_BAD,
  WIRESUM_CORRECTED,
  WIRESUM_OFFLOADED,
  WIRESUM_ABSENT,
  WIRESUM_UNVERIFIABLE,
  WIRESUM_MALFORMED
} wiresum_status;

typedef enum {
  WIRESUM_CAUSE_UNKNOWN,
  WIRESUM_CAUSE_SINGLE_BIT,
  WIRESUM_CAUSE_BYTE_SWAPPED,
  WIRESUM_CAUSE_INVERTED,
  WIRESUM_CAUSE_ZERO,
  WIRESUM_CAUSE_NO_PSEUDO_HEADER,
  WIRESUM_CAUSE_UNDER_GOOD_FCS,
  WIRESUM_CAUSE_REPORTED,
  WIRESUM_CAUSE_MISSING,
  WIRESUM_CAUSE_UNFINISHED,
  WIRESUM_CAUSE_BITS_MIRRORED,
  WIRESUM_CAUSE_WORD_MIRRORED,
  WIRESUM_CAUSE_NIBBLES_SWAPPED,
  WIRESUM_CAUSE_HALVES_SWAPPED,
  WIRESUM_CAUSE_UNREFLECTED,
  WIRESUM_CAUSE_INPUT_MIRRORED,
  WIRESUM_CAUSE_INPUT_NIBBLES_SWAPPED,
  WIRESUM_CAUSE_REVERSED_POLYNOMIAL,
  WIRESUM_CAUSE_CASTAGNOLI,
  WIRESUM_CAUSE_INIT_ZERO,
  WIRESUM_CAUSE_OVER_PREAMBLE,
  WIRESUM_CAUSE_FIRST_BYTE_MISSED,
  WIRESUM_CAUSE_HEADER_MISSED,
  WIRESUM_CAUSE_TAG_MISSED,
  WIRESUM_CAUSE_BEFORE_PADDING,
  WIRESUM_CAUSE_LAST_BYTE_MISSED,
  WIRESUM_CAUSE_LAST_WORD_MISSED,
  WIRESUM_CAUSE_EXTRA_ZEROS,
  WIRESUM_CAUSE_TWO_MISTAKES,
  WIRESUM_CAUSE_SCRAMBLED_BIT,
  WIRESUM_CAUSE_ONE_BYTE
} wiresum_cause;

/* As the command writes them: "eth.fcs", "bad", "single-bit". Empty for a value with no name. */
WIRESUM_API const char* wiresum_check_name(wiresum_check check);
WIRESUM_API const char* wiresum_status_name(wiresum_status status);
WIRESUM_API const char* wiresum_cause_name(wiresum_cause cause);

typedef struct {
  wiresum_check check;
  wiresum_status status;
  wiresum_cause cause;
  uint32_t stored; /* these two are 0 where nothing was computed */
  uint32_t expected;
  uint32_t byte; /* of the first flipped bit, in the frame or in the reassembled datagram or PDU */
  uint32_t bit;  /* 0 is the least significant */
} wiresum_finding;

/* ---- Framers ---- */

/* Each frame ends in its FCS. Sets good[i] to 1 or 0 and returns the number of good frames. */
WIRESUM_API size_t wiresum_eth_verify_burst(const wiresum_frame* frames, size_t count,
                                            uint8_t* good);

/* Pads a frame of `size` bytes to 60 and appends its FCS. Returns the new size, or 0 if that would
 * be more than `capacity`. */
WIRESUM_API size_t wiresum_eth_seal(void* frame, size_t size, size_t capacity);

/* For a pseudo-header: the original source and the final destination. */
typedef struct {
  const void* source;
  const void* destination;
  size_t size; /* of each: 4 or 16 */
} wiresum_addresses;

/* One check on one unit of its protocol, which is:
 * - for an FCS, the frame with its FCS. WIRESUM_HDLC_FCS is the FCS-16; the FCS-32 is Ethernet's;
 *   WIRESUM_WPAN_FCS is the FCS-16 too;
 * - for WIRESUM_ATM_HEC the 5-byte header, and for a CRC-10 the 48-byte payload;
 * - for WIRESUM_IPV4 the header, or more of the packet;
 * - for WIRESUM_ROCE_ICRC the IP packet, and for WIRESUM_FCOE_CRC all that follows the EtherType;
 * - for any other the packet, PDU or LSA, from its own header to its last byte.
 * UDP, UDP-Lite, TCP, ICMPv6, DCCP, VRRP, PIM, OSPF and the mobility header need `addresses`; for
 * others it may be null.
 * Without addresses that it needs, or for an unknown check, the status is WIRESUM_UNVERIFIABLE. */
WIRESUM_API wiresum_finding wiresum_verify(wiresum_check check, const void* unit, size_t size,
                                           const wiresum_addresses* addresses);

/* Fills in the check field of such a unit. Returns 0, or -1 with the unit unchanged if no value can
 * be computed or the unit has no such field. */
WIRESUM_API int wiresum_seal(wiresum_check check, void* unit, size_t size,
                             const wiresum_addresses* addresses);

/* Writes the two OSI check bytes at `offset`, covering all `size` bytes. Returns 0, or -1 if they
 * do not fit. Data that is sealed has a wiresum_fletcher16 of 0. */
WIRESUM_API int wiresum_fletcher_seal(void* data, size_t size, size_t offset);

/* ---- Inspection: every check at every layer ---- */

typedef struct wiresum_inspector wiresum_inspector;

/* With WIRESUM_FCS_AUTO a frame is judged on the frames before it, so damage to the very first
 * ones can be taken for the absence of an FCS. Say which it is where you know. */
typedef enum { WIRESUM_FCS_AUTO, WIRESUM_FCS_PRESENT, WIRESUM_FCS_ABSENT } wiresum_fcs;

#define WIRESUM_LINK_ETHERNET 1
#define WIRESUM_LINK_RAW_IP 101

/* Called for each finding that is bad or malformed. `index` is the frame's place in the burst. */
typedef void (*wiresum_failure_fn)(void* context, size_t index, const wiresum_finding* finding);

/* `link_type` is a LINKTYPE number of tcpdump.org. `on_failure` may be null.
 * Null if wiresum does not read that link type, or memory runs out. */
WIRESUM_API wiresum_inspector* wiresum_inspector_new(unsigned link_type, wiresum_fcs fcs,
                                                     wiresum_failure_fn on_failure, void* context);
WIRESUM_API void wiresum_inspector_free(wiresum_inspector* inspector);

/* The frames are whole, not cut by a snap length. Sets good[i] to 0 if a check on that frame is bad
 * or malformed and otherwise to 1, and returns the number of 1s; or SIZE_MAX if memory ran out,
 * after which the inspector can only be freed. Fragments are copied until their datagram is whole.
 */
WIRESUM_API size_t wiresum_inspect_burst(wiresum_inspector* inspector, const wiresum_frame* frames,
                                         size_t count, uint8_t* good);

/* How many findings of that check and status there have been. */
WIRESUM_API uint64_t wiresum_inspector_count(const wiresum_inspector* inspector,
                                             wiresum_check check, wiresum_status status);

/* ---- Audit: the answers of `wiresum audit`, for the packets of one file or port ----
 *
 * Unlike an inspector, it takes mixed link types and frames that are cut short. It also holds a
 * copy of a frame that leaves a doubt until later ones have settled it, so a failure may be
 * reported during a later call. */

typedef struct wiresum_audit wiresum_audit;

typedef enum {
  WIRESUM_PASSED,
  WIRESUM_DOUBTFUL,
  WIRESUM_NOTHING_VERIFIED,
  WIRESUM_FAILED
} wiresum_verdict;

/* Called in order for each finding that is bad or malformed. Both pointers are borrowed for the
 * call. The packet has no bytes if it went by earlier, and a datagram that began in it has now been
 * given up. */
typedef void (*wiresum_packet_failure_fn)(void* context, const wiresum_packet* packet,
                                          const wiresum_finding* finding);

/* `on_failure` may be null. Null if `fcs` is none of the three, or memory runs out. */
WIRESUM_API wiresum_audit* wiresum_audit_new(wiresum_fcs fcs, wiresum_packet_failure_fn on_failure,
                                             void* context);
WIRESUM_API void wiresum_audit_free(wiresum_audit* audit);

/* A packet whose number is 0 gets its place in the input. Returns 0, or -1 if memory ran out, after
 * which the audit can only be freed. */
WIRESUM_API int wiresum_audit_burst(wiresum_audit* audit, const wiresum_packet* packets,
                                    size_t count);
/* Ends the input, and judges what is held. Returns a wiresum_verdict, or -1 as above. */
WIRESUM_API int wiresum_audit_finish(wiresum_audit* audit);

/* Of the frames that have been judged. */
WIRESUM_API uint64_t wiresum_audit_bad_frames(const wiresum_audit* audit);
WIRESUM_API uint64_t wiresum_audit_count(const wiresum_audit* audit, wiresum_check check,
                                         wiresum_status status);

#ifdef __cplusplus
}
#endif

#endif
