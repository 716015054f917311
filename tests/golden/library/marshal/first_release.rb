# The bytes were written by release 449ae37.
# rbsub's own: those layouts differ from Ruby's.
require "csv"
require "uri"

STORED = {
  table: "\x04\bo:\x0FCSV::Table\b:\n@rows[\ao:\rCSV::Row\b:\r@headers[\aI\"\x06a\x06:\x06ETI\"\x06b\x06;\tT:\f@fields[\aI\"\x061\x06;\tTI\"\x062\x06;\tT:\x10@header_rowFo;\a\b;\b@\b;\n[\aI\"\x063\x06;\tT0;\vF;\b@\b:\n@mode:\x0Fcol_or_row",
  row: "\x04\bo:\rCSV::Row\b:\r@headers[\aI\"\x06a\x06:\x06ETI\"\x06b\x06;\aT:\f@fields[\ai\x06i\a:\x10@header_rowF",
  version: "\x04\bo:\x11Gem::Version\x06:\r@versionI\"\n1.2.a\x06:\x06ET",
  requirement: "\x04\bo:\x15Gem::Requirement\x06:\x12@requirements[\x06[\aI\"\a~>\x06:\x06ETo:\x11Gem::Version\x06:\r@versionI\"\b1.2\x06;\aT",
  https: "\x04\bo:\x0FURI::HTTPS\x0E:\f@schemeI\"\nhttps\x06:\x06ET:\n@userI\"\x06u\x06;\aT:\x0E@passwordI\"\x06p\x06;\aT:\n@hostI\"\x10example.org\x06;\aT:\f@opaque0:\x0E@fragmentI\"\x06f\x06;\aT:\n@porti\r:\n@pathI\"\a/a\x06;\aT:\v@queryI\"\bq=1\x06;\aF",
  relative: "\x04\bo:\x11URI::Generic\x0E:\f@scheme0:\n@user0:\x0E@password0:\n@host0:\f@opaque0:\x0E@fragment0:\n@port0:\n@pathI\"\ba/b\x06:\x06ET:\v@query0",
  ftp: "\x04\bo:\rURI::FTP\x0F:\f@schemeI\"\bftp\x06:\x06ET:\n@user0:\x0E@password0:\n@hostI\"\x10example.org\x06;\aT:\f@opaque0:\x0E@fragment0:\n@porti\x1A:\n@pathI\"\a/a\x06;\aT:\v@query0:\x0E@typecodeI\"\x06i\x06;\aT",
  ldap: "\x04\bo:\x0EURI::LDAP\x0E:\f@schemeI\"\tldap\x06:\x06ET:\n@user0:\x0E@password0:\n@hostI\"\x10example.org\x06;\aT:\f@opaque0:\x0E@fragment0:\n@porti\x02\x85\x01:\n@pathI\"\t/o=a\x06;\aT:\v@queryI\"\vcn?sub\x06;\aF",
  mail: "\x04\bo:\x10URI::MailTo\x0E:\f@schemeI\"\vmailto\x06:\x06ET:\n@user0:\x0E@password0:\n@host0:\f@opaqueI\"\x1Ca@example.org?subject=x\x06;\aT:\x0E@fragment0:\n@port0:\n@path0:\v@query0",
  file: "\x04\bo:\x0EURI::File\x0E:\f@schemeI\"\tfile\x06:\x06ET:\n@user0:\x0E@password0:\n@hostI\"\x00\x06;\aT:\f@opaque0:\x0E@fragment0:\n@port0:\n@pathI\"\a/a\x06;\aT:\v@query0",
  ws: "\x04\bo:\fURI::WS\x0E:\f@schemeI\"\aws\x06:\x06ET:\n@user0:\x0E@password0:\n@hostI\"\x10example.org\x06;\aT:\f@opaque0:\x0E@fragment0:\n@portiU:\n@pathI\"\a/a\x06;\aT:\v@query0",
  parser: "\x04\bo:\x10URI::Parser\x00"
}.freeze

def stored(name, **) = Marshal.load(STORED[name].b, **)

p stored(:table).then { [it.to_csv, it[1]["b"], it["a"], it.by_col.to_a] }
p stored(:row).then { [it.to_h, it.tap { |row| row["c"] = 3 }.fields] }
p stored(:version).then { [it, it.prerelease?] }
p stored(:requirement).then { [it.to_s, it.satisfied_by?(Gem::Version.new("1.9"))] }
p stored(:https).then { [it, it.userinfo, it + "b"] }
p stored(:relative).then { it }
p stored(:ftp).then { [it, it.path, it.typecode] }
p stored(:ldap).then { [it, it.dn, it.scope] }
p stored(:mail).then { [it, it.to, it.headers] }
p stored(:file).then { it }
p stored(:ws).then { [it, it.request_uri] }
p stored(:parser).then { it.parse("a:b") }
p stored(:row, freeze: true).to_h
p Marshal.load(Marshal.dump(stored(:table))).to_a
