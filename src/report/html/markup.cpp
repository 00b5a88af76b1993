#include "report/html/markup.hpp"

#include <fmt/format.h>

#include "report/text.hpp"

namespace wiresum::report::html {

std::string escaped(std::string_view text) {
  std::string out;
  for (const char letter : printable(text)) {
    const bool is_markup = std::string_view("<>&\"'").find(letter) != std::string_view::npos;
    out += is_markup ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return out;
}

std::string element(std::string_view tag, std::string_view text, std::string_view style) {
  return fmt::format("<{0}{1}>{2}</{0}>", tag,
                     style.empty() ? "" : fmt::format(" class='{}'", style), escaped(text));
}

std::string table(const std::vector<std::vector<std::string>>& rows, std::string_view alignment) {
  std::string out = "<div class='wide'><table>\n";
  for (const auto& row : rows) {
    out += "<tr>";
    for (size_t i = 0; i < row.size(); ++i)
      out +=
          element(&row == rows.data() ? "th" : "td", row[i], alignment[i] == 'r' ? "figure" : "");
    out += "</tr>\n";
  }
  return out + "</table></div>\n";
}

const std::string_view style_sheet = R"(
:root { color-scheme: light dark; --ink: #1c2128; --faint: #59636e; --paper: #fff; --panel: #f3f5f7;
  --rule: #d0d7de; --bad: #c62828; --good: #1a7f37; --doubt: #9a6700; --mark: #ffd9a0 }
@media (prefers-color-scheme: dark) { :root { --ink: #e6edf3; --faint: #9ba7b4; --paper: #11161c;
  --panel: #1b222b; --rule: #39424d; --bad: #ff7b72; --good: #56d364; --doubt: #e3b341; --mark: #5c4312 } }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
  max-width: 60rem; margin: 0 auto; padding: 1rem 1rem 3rem; overflow-wrap: anywhere;
  print-color-adjust: exact }
h1 { font-size: 1.5rem; margin: 0 }
h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; border-bottom: 1px solid var(--rule) }
h3 { font-size: 1rem; margin: 1.2rem 0 0 }
p { margin: .4rem 0 }
header { border-left: .4rem solid var(--tone); background: var(--panel); padding: .7rem 1rem }
header span { color: var(--tone) }
.passed { --tone: var(--good) } .failed { --tone: var(--bad) }
.doubtful, .nothing-verified { --tone: var(--doubt) }
.note, footer { color: var(--faint); font-size: .87rem } footer { margin-top: 2rem }
dl { display: grid; grid-template-columns: 9rem 1fr; gap: .2rem 1rem } dt { color: var(--faint) } dd { margin: 0 }
.wide { overflow-x: auto }
table { border-collapse: collapse; min-width: min(30rem, 100%) }
th, td { text-align: left; vertical-align: top; padding: .2rem .9rem .2rem 0; border-bottom: 1px solid var(--rule) }
th { color: var(--faint); font-weight: 500; overflow-wrap: normal; vertical-align: bottom }
td { overflow-wrap: normal } td:first-child { overflow-wrap: anywhere; min-width: 8.5rem }
.figure { text-align: right; font-variant-numeric: tabular-nums }
figure { margin: .5rem 0; break-inside: avoid }
.bars { display: flex; height: 9rem; border-top: 1px dashed var(--rule) }
.bars div { flex: 1; position: relative; border-bottom: 3px solid var(--good) }
.bars .idle { border-color: var(--rule) } .bars .hit { border-color: var(--bad) }
.bars i, .bars u { position: absolute; left: 8%; right: 8% }
.bars i { bottom: 0; background: var(--bad); min-height: 2px } .bars u { left: 0; right: 0; border-top: 2px solid var(--ink) }
.axis { display: flex; justify-content: space-between; gap: 1rem; color: var(--faint); font-size: .8rem }
.axis span:last-child { text-align: right }
.axis.each { gap: 0 } .axis.each span { flex: 1; text-align: center }
pre { font: .85rem/1.5 ui-monospace, monospace; background: var(--panel); padding: .5rem; margin: .4rem 0; overflow-x: auto }
mark { background: var(--bad); color: var(--paper) } mark.field { background: var(--mark); color: var(--ink) }
@media (max-width: 32rem) { dl { grid-template-columns: 1fr; gap: 0 } dd { margin-bottom: .4rem }
  pre { font-size: 2.4vw; padding: .3rem } table { font-size: .75rem } th, td { padding-right: .35rem }
  th { overflow-wrap: anywhere }
  td:first-child { min-width: 6.5rem } td:last-child:not(.figure) { overflow-wrap: anywhere; min-width: 3.5rem } }
)";

}  // namespace wiresum::report::html
