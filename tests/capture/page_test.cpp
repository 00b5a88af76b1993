// `--html`, as headless Chromium lays it out.
#include <gtest/gtest.h>

#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::page_test {
namespace {

const Buffer sound = with_fcs(eth(ip4(udp())));

// Loads the page into a frame of each width, and writes down what the browser made of it.
constexpr std::string_view probe = R"html(<!DOCTYPE html><body>
<iframe src=page.html width=1200></iframe><iframe src=page.html width=360></iframe>
<script>onload = () => { document.body.textContent = [...document.querySelectorAll('iframe')].map(frame => {
  const page = frame.contentDocument, all = query => [...page.querySelectorAll(query)];
  return JSON.stringify({
    title: page.querySelector('h1').textContent,
    headings: all('h2').map(each => each.textContent),
    overflows: all('html, pre, .wide, .axis').filter(each => each.scrollWidth > each.clientWidth).length,
    foreign: all('script, img, link, iframe, object, a, [src], [href]').length,
    marked: all('pre mark:not(.field)').map(each => each.title),
    bars: all('.bars i').filter(each => each.offsetHeight > 0 && each.getBoundingClientRect().width > 0).length});
}).join(' ') }</script>)html";

class Page : public testing::Test, protected Scratch {
 protected:
  void SetUp() override {
    if (!is_installed("chromium")) GTEST_SKIP() << "Chromium is not installed";
    write("probe.html", text_bytes(probe));
  }

  // The same at both widths, or it is given twice.
  std::string seen(const std::string& query) const {
    return run("HOME=$PWD chromium --headless --no-sandbox --disable-gpu "
               "--disable-background-networking "
               "--host-resolver-rules='MAP * ~NOTFOUND' --allow-file-access-from-files --dump-dom "
               "file://$PWD/probe.html "
               "2>/dev/null | python3 -c 'import html, re, sys; "
               "print(html.unescape(re.search(\"<body>(.*)</body>\", sys.stdin.read(), re.S)[1]))' "
               "| jq -c '" +
               query + "' | uniq")
        .out;
  }
};

TEST_F(Page, ShowsEveryPartWideAndNarrow) {
  run("mkdir d; wiresum generate --count 6000 --pps 10 -o d/clean; wiresum corrupt d/clean -o "
      "d/bad --model storms:1e-4,20,300; "
      "wiresum audit d --html page.html");
  EXPECT_EQ(
      seen("[.title, .headings[:8], .overflows, .foreign, .bars > 10]"),
      R"(["failed: d, 2 files",["Health","Errors over time","Errors by frame size","Errors by position in the frame","Causes","Senders","Files","The first bad frames"],0,0,true])"
      "\n");
}

TEST_F(Page, AUsersTextStaysTextAndDamageIsMarked) {
  write("<img src=x>'&amp;", pcap_file({sound, flipped(sound, 5, 4)}));
  run("wiresum audit ./*img* --html page.html");
  EXPECT_EQ(seen("[.title, .foreign, .overflows, .marked]"),
            R"(["failed: ./<img src=x>'&amp;",0,0,["sent as ff"]])"
            "\n");
}

TEST(PageFile, ReplacesNoCaptureAndNoOtherOutput) {
  const Scratch scratch;
  for (const char* name : {"a.pcap", "b.pcap"}) scratch.write(name, pcap_file({sound}));
  for (const std::string words :
       {"--html a.pcap b.pcap", "a.pcap --html x --write-bad ./x", "a.pcap --html no/such"})
    EXPECT_EQ(scratch.run("wiresum audit " + words).status, 2) << words;
  EXPECT_EQ(scratch.read("a.pcap"), pcap_file({sound}));
  EXPECT_TRUE(scratch.run("wiresum audit a.pcap --html -").out.starts_with("<!DOCTYPE html>"));
}

}  // namespace
}  // namespace wiresum::test::page_test
