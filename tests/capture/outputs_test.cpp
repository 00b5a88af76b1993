// What becomes of the files that are named as outputs.
#include <gtest/gtest.h>
#include <unistd.h>

#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::outputs_test {
namespace {

const Buffer sound = with_fcs(eth(ip4(udp())));

class Outputs : public testing::Test, protected Scratch {
 protected:
  Outputs() { write("in.pcap", pcap_file({sound, flipped(sound, 60)})); }
};

TEST_F(Outputs, WriteBadReplacesNoCaptureButItsOwn) {
  run("wiresum audit in.pcap --write-bad own; wiresum generate -o made.pcapng --count 3; "
      "gzip <in.pcap >zipped; cat own made.pcapng >joined; head -c -3 in.pcap >cut; cp in.pcap a");
  write("snoop", text_bytes("snoop") + Buffer(40));
  for (const std::string name : {"a", "made.pcapng", "zipped", "joined", "cut", "snoop"}) {
    const Buffer before = read(name);
    for (const std::string command : {"audit in.pcap", "live -i no-such-link"}) {
      const Outcome outcome = run("wiresum " + command + " --write-bad " + name);
      EXPECT_EQ(outcome.status, 2) << name;
      EXPECT_TRUE(contains(outcome.err, "--force")) << outcome.err;
    }
    EXPECT_EQ(read(name), before) << name;
    EXPECT_EQ(run("wiresum audit in.pcap --force --write-bad " + name).status, 1);
    EXPECT_EQ(read(name), read("own"));
  }
  run("touch empty; echo earlier >text; wiresum audit in.pcap --filter tcp --write-bad none; gzip "
      "<own >own.gz");
  EXPECT_EQ(run("wiresum audit in.pcap --stream hdlc-bits --write-bad text").status, 2);
  for (const std::string name : {"own", "own.gz", "none", "empty", "text"}) {
    EXPECT_EQ(run("wiresum audit in.pcap --write-bad " + name).status, 1) << name;
  }
}

TEST_F(Outputs, WriteBadKnowsWhatTheFirstReleaseWrote) {
  const Pcapng ng;
  const Buffer section =
      hex("4d3c2b1a 0100 0000 ffffffffffffffff") + ng.ended(ng.option(4, text_bytes("wiresum")));
  write("old", ng.block(0x0a0d0d0a, section) + ng.interface(1) +
                   ng.packet(0, sound, ng.option(1, text_bytes("a.pcap, frame 2; udp bad"))));
  EXPECT_EQ(run("wiresum audit in.pcap --write-bad old").status, 1);
}

TEST_F(Outputs, ANameIsHonouredInAnyCaseOrGetsAWarning) {
  EXPECT_EQ(
      run("wiresum generate --count 2 -o A.PCAPNG.GZ && gzip -dc <A.PCAPNG.GZ | head -c 4").out,
      "\n\r\r\n");
  for (const std::string command :
       {"fix in.pcap -o x.pcapng", "corrupt in.pcap --model bits:1 -o x.ERF.gz",
        "audit in.pcap --write-bad x.pcap", "generate --count 2 --format pcap -o y.pcapng",
        "generate --count 2 -o x.pcap.7z",
        "measure --code crc-32 --model bits:1 --trials 10 --plot p.png"}) {
    EXPECT_TRUE(contains(run("wiresum " + command).err, "warning: ")) << command;
  }
  for (const std::string command :
       {"fix in.pcap -o y.PCAP", "fix in.pcap -o y.cap.gz", "fix in.pcap -o v1.0"}) {
    EXPECT_EQ(run("wiresum " + command).err, "") << command;
  }
}

TEST_F(Outputs, ASymbolicLinkIsFollowedEvenToNothing) {
  EXPECT_EQ(
      run("mkdir d; echo old >d/old; ln -s old d/near; ln -s d/near link; ln -s d/new dangling; "
          "for name in link dangling; do wiresum fix in.pcap -o $name >&2; done; "
          "cmp d/old d/new && find . -type l | sort")
          .out,
      "./d/near\n./dangling\n./link\n");
  EXPECT_EQ(run("ln -s loop loop; wiresum fix in.pcap -o loop").status, 2);
}

TEST_F(Outputs, AReplacedFileKeepsItsOwner) {
  if (geteuid() != 0 || !is_installed("setpriv")) GTEST_SKIP() << "it takes root and setpriv";
  run("wiresum fix in.pcap -o expected; chmod 777 . ..; head -c 9999 /dev/zero | tee a >b; chown "
      "1234:2345 a b; chmod 666 a b");
  // The second user cannot give a file away.
  EXPECT_EQ(run("wiresum fix in.pcap -o a >&2; cp $(command -v wiresum) copy; "
                "setpriv --reuid 4321 --regid 4321 --clear-groups ./copy fix in.pcap -o b 2>&1 "
                ">/dev/null; "
                "cmp a expected && cmp b expected && stat -c %u:%g:%a a b")
                .out,
            "1234:2345:666\n1234:2345:666\n");
}

}  // namespace
}  // namespace wiresum::test::outputs_test
