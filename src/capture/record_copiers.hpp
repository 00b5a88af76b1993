// How each format's records are copied when the frames in them change.
#pragma once

#include "capture/rewrite.hpp"

namespace wiresum::capture {

class RecordCopier {
 public:
  static std::unique_ptr<RecordCopier> for_format(Format format, const RewriteOptions& options);
  virtual ~RecordCopier() = default;

  // Appends the batch's bytes as they are to be written. Batches come in order.
  virtual void copy(const Batch& batch, const Replacements& replacements,
                    std::vector<uint8_t>& buffer) = 0;
};

}  // namespace wiresum::capture
