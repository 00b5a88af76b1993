/* Prints each failure in a capture, and last the number of frames that failed.
 *
 *   cc inspect_file.c $(pkg-config --cflags --libs wiresum wiresum-capture) -o inspect_file */
#include <inttypes.h>
#include <stdio.h>
#include <wiresum/capture.h>
#include <wiresum/wiresum.h>

static void print_failure(void* out, const wiresum_packet* packet, const wiresum_finding* finding) {
  fprintf(out, "frame %" PRIu64 ": %s %s\n", packet->number, wiresum_check_name(finding->check),
          wiresum_status_name(finding->status));
}

int main(int argc, char** argv) {
  wiresum_capture* capture = wiresum_capture_open(argc > 1 ? argv[1] : "-");
  wiresum_audit* audit = wiresum_audit_new(WIRESUM_FCS_AUTO, print_failure, stdout);
  if (capture == NULL || audit == NULL) return 2;

  wiresum_packet burst[64];
  for (size_t count; (count = wiresum_capture_read(capture, burst, 64)) != 0;) {
    if (wiresum_audit_burst(audit, burst, count) != 0) return 2;
  }
  const int verdict = wiresum_audit_finish(audit);
  if (verdict < 0) return 2;
  printf("%" PRIu64 "\n", wiresum_audit_bad_frames(audit));

  const char* error = wiresum_capture_error(capture);
  const int status = error != NULL ? 2 : verdict == WIRESUM_FAILED;
  if (error != NULL) fprintf(stderr, "%s\n", error);
  wiresum_audit_free(audit);
  wiresum_capture_close(capture);
  return status;
}
