#include "capture/rewrite.hpp"

#include <deque>

#include "capture/record_copiers.hpp"
#include "capture/scan.hpp"

namespace wiresum::capture {
namespace {

uint64_t last_number(const Batch& batch) noexcept {
  return batch.frames.empty() ? 0 : batch.frames.back().number;
}

// Copies each batch once the editor has settled its frames.
class Rewriter {
 public:
  Rewriter(FrameEditor& editor, std::unique_ptr<RecordCopier> copier, const Relabel& relabel)
      : editor_(editor), copier_(std::move(copier)), relabel_(relabel) {}

  void take(Batch& batch, std::vector<uint8_t>& output) {
    if (waiting_.empty() && is_settled(batch)) return copy(batch, output);
    waiting_.push_back(std::exchange(batch, std::exchange(spare_, {})));
    // Two at a time clear a backlog, and keep the output small.
    for (int count = 0; count < 2 && must_go(); ++count) copy_oldest(output);
  }

  bool is_empty() const noexcept { return waiting_.empty(); }

  void copy_oldest(std::vector<uint8_t>& output) {
    copy(waiting_.front(), output);
    spare_ = std::move(waiting_.front());
    waiting_.pop_front();
  }

 private:
  bool is_settled(const Batch& batch) const noexcept {
    return last_number(batch) <= editor_.settled();
  }

  bool must_go() const noexcept {
    return !waiting_.empty() && (is_settled(waiting_.front()) ||
                                 waiting_.size() * Reader::piece_size > max_held_for_editor);
  }

  void copy(const Batch& batch, std::vector<uint8_t>& output) {
    editor_.settle(last_number(batch));
    if (relabel_.skip != 0) put_back_skipped_bytes(batch);
    if (copier_) copier_->copy(batch, editor_.replacements(), output);
    editor_.replacements().drop_up_to(last_number(batch));
  }

  void put_back_skipped_bytes(const Batch& batch) {
    for (auto& [number, replacement] : editor_.replacements()) {
      if (number > last_number(batch)) break;
      const Frame& frame = batch.frames[number - batch.frames.front().number];
      replacement.bytes.insert(replacement.bytes.begin(), frame.data,
                               frame.data + relabel_.skipped(frame.size));
      replacement.wire_size += relabel_.skipped(frame.wire_size);
    }
  }

  FrameEditor& editor_;
  std::unique_ptr<RecordCopier> copier_;  // null if nothing is written
  Relabel relabel_;
  std::deque<Batch> waiting_;
  Batch spare_;
};

}  // namespace

void rewrite(Reader& reader, FrameEditor& editor, OutputFile* out, const RewriteOptions& options) {
  auto copier = RecordCopier::for_format(reader.parser().format(), options);
  Rewriter rewriter(editor, out != nullptr ? std::move(copier) : nullptr, options.relabel);
  ScanOptions scanning{
      .threads = default_scan_threads(), .relabel = options.relabel, .whole_pieces = true};
  scanning.after_each_batch = [&](Batch& batch, std::vector<uint8_t>& output) {
    rewriter.take(batch, output);
    if (options.after_each_batch) options.after_each_batch();
  };
  if (out != nullptr) {
    out->refuse_terminal();
    scanning.write = [&](Bytes output) { out->write(output); };
  }
  scan(reader, editor.inspector(), scanning);
  editor.inspector().finish();
  for (std::vector<uint8_t> output; !rewriter.is_empty(); output.clear()) {
    rewriter.copy_oldest(output);
    if (out != nullptr) out->write(Bytes(output));
  }
  reader.throw_if_faulty();
}

}  // namespace wiresum::capture
