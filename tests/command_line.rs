//! Flags, exit statuses, limits, and files as people save them.

mod support;

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;

use support::{finish, rbsub, run};

#[test]
fn runs_inline_code_and_standard_input() {
    assert_eq!(run(&["-e", "x = 1", "-e", "p x, ARGV, $0", "a"], "").output(), "1\n[\"a\"]\n\"-e\"\n");
    assert_eq!(run(&[], "puts DATA.read\n__END__\nrest\n").output(), "rest\n");
    assert!(run(&["--version"], "").output().starts_with("rbsub "));
    assert!(run(&["--help"], "").output().starts_with("Usage: rbsub"));
    assert_eq!(run(&["--disable-gems", "--yjit", "-ep 1"], "").output(), "1\n");
}

#[test]
fn checks_syntax_without_running() {
    assert_eq!(run(&["-c", "-e", "raise"], "").output(), "Syntax OK\n");
    assert_eq!(run(&["-c", "-e", "def"], "").status, Some(1));
    assert_eq!(run(&["-c", "-e", "/(/"], "").status, Some(1));
}

#[test]
fn exit_statuses_are_rubys() {
    for (code, status) in
        [("exit 3", 3), ("exit false", 1), ("abort", 1), ("raise 'x'", 1), ("at_exit { exit 4 }; exit 5", 4)]
    {
        assert_eq!(run(&["-e", code], "").status, Some(status), "{code}");
    }
    let missing = run(&["no_such_script.rb"], "");
    assert!(
        missing.stderr.contains("No such file or directory -- no_such_script.rb (LoadError)"),
        "{}",
        missing.stderr
    );
    assert!(run(&["-Z"], "").stderr.contains("invalid option -Z"));
}

#[test]
fn encoding_flags_must_agree_and_override_rubyopt() {
    assert!(run(&["-E:ascii", "-U", "-e", "1"], "").stderr.contains("default_internal already set to ascii"));
    let script = ["-E:ascii", "-e", "puts Encoding.default_internal"];
    assert_eq!(finish(rbsub().env("RUBYOPT", "-U").args(script), "").output(), "US-ASCII\n");
}

#[test]
fn a_third_encoding_is_refused_under_the_flag_as_typed() {
    for flag in ["-E", "--encoding"] {
        let stderr = run(&[flag, "big5:utf-8:ascii", "-e", "1"], "").stderr;
        assert!(stderr.contains(&format!("extra argument for {flag}: ascii")), "{stderr}");
    }
}

#[test]
fn a_shell_preface_is_skipped() {
    assert_eq!(run(&[], "#!/bin/sh\nexec rbsub \"$0\"\n#!ruby\np __LINE__\n").output(), "4\n");
}

#[test]
fn line_loop_flags_cluster() {
    assert_eq!(run(&["-lane", "print $F[1]"], "a b\nc d\n").output(), "b\nd\n");
    assert_eq!(run(&["-F:", "-ane", "BEGIN { n = 0 }; n += $F[1].to_i; END { p n }"], "a:1\nb:2\n").output(), "3\n");
    assert_eq!(run(&["-pe", "next unless /b/; sub(/b/, 'B')"], "a\nabb\n").output(), "aBb\n");
    assert_eq!(run(&["-00", "-ne", "p $_"], "a\nb\n\n\nc\n").output(), "\"a\\nb\\n\\n\"\n\"c\\n\"\n");
    assert_eq!(
        run(&["-s", "-e", "p $size, $dry_run, ARGV", "--", "-size=3", "-dry-run", "x"], "").output(),
        "\"3\"\ntrue\n[\"x\"]\n"
    );
}

#[test]
fn a_failed_in_place_edit_leaves_the_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("notes.txt");
    fs::write(&file, "one\ntwo\n").unwrap();
    assert_eq!(finish(rbsub().args(["-i", "-pe", "raise if $. == 2"]).arg(&file), "").status, Some(1));
    assert_eq!(fs::read_to_string(&file).unwrap(), "one\ntwo\n");
    finish(rbsub().args(["-i.bak", "-pe", "$_.upcase!"]).arg(&file), "").output();
    assert_eq!(fs::read_to_string(&file).unwrap(), "ONE\nTWO\n");
    assert_eq!(fs::read_to_string(folder.path().join("notes.txt.bak")).unwrap(), "one\ntwo\n");
}

#[test]
fn finds_libraries_and_gems() {
    let home = tempfile::tempdir().unwrap();
    let write = |path: &str, text: &str| {
        fs::create_dir_all(home.path().join(path).parent().unwrap()).unwrap();
        fs::write(home.path().join(path), text).unwrap();
    };
    write("lib/json.rb", "puts 'mine'");
    write("gems/greet-1.9.0/lib/greet.rb", "puts 'old'");
    write("gems/greet-1.10.0/lib/greet.rb", "puts 'new'");
    write("gems/quick-1.0/lib/quick.rb", "require 'quick/quick_ext'");
    write("specifications/quick-1.0.gemspec", "# stub: quick 1.0 ruby lib\n# stub: ext/extconf.rb\n");
    let command = |args: &[&str]| finish(rbsub().current_dir(home.path()).env("GEM_HOME", home.path()).args(args), "");
    assert_eq!(command(&["-Ilib", "-rjson", "-rgreet", "-e", "1"]).output(), "mine\nnew\n");
    assert!(command(&["-rquick", "-e", "1"]).stderr.contains("rbsub does not support C extensions"));
    let mut from_environment = rbsub();
    from_environment.env("RUBYLIB", home.path().join("lib")).env("RUBYOPT", "-rjson -W0").args(["-e", "p $VERBOSE"]);
    assert_eq!(finish(&mut from_environment, "").output(), "mine\nnil\n");
}

#[test]
fn a_script_runs_the_same_however_it_was_saved() {
    let clean = "text = <<~END\n  café\nEND\np text, \"a\nb\", \\\n  __LINE__\n";
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let variants = [
        clean.into(),
        format!("\u{feff}{clean}").into_bytes(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.trim_end().into(),
        clean.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        utf16(u16::to_le_bytes)[2..].into(),
        utf16(u16::to_be_bytes)[2..].into(),
        format!("\u{feff}{clean}").chars().flat_map(|char| u32::from(char).to_le_bytes()).collect(),
    ];
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join(OsStr::from_bytes(b"my script \xff.rb"));
    for bytes in variants {
        fs::write(&script, bytes).unwrap();
        assert_eq!(finish(rbsub().arg(&script).env("LANG", "C"), "").output(), "\"café\\n\"\n\"a\\nb\"\n6\n");
    }
    fs::write(&script, b"# encoding: windows-1252\nputs 'caf\xe9'.encode('utf-8')").unwrap();
    assert_eq!(finish(rbsub().arg(&script), "").output(), "café\n");
    fs::write(&script, "\u{feff}#!/usr/bin/ruby -w\r\np $VERBOSE").unwrap();
    assert_eq!(finish(rbsub().arg(&script), "").output(), "true\n");
    for undeclared in [&b"puts 'caf\xe9'"[..], b"puts \"\x95\\\""] {
        fs::write(&script, undeclared).unwrap();
        assert!(finish(rbsub().arg(&script), "").stderr.contains("save it as UTF-8"));
    }
}

#[test]
fn the_second_byte_of_a_character_is_not_punctuation() {
    let code = "表 = '表'\nポ = [表, \"表n\", %w[ゾ], :表, ?表, \"予表\"[/表/], <<~END]\n  能\nEND\n\
                puts ポ.join(' ').encode('utf-8')";
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("script.rb");
    fs::write(&script, encoding_rs::SHIFT_JIS.encode(&format!("# encoding: Shift_JIS\n{code}")).0).unwrap();
    assert_eq!(finish(rbsub().arg(&script), "").output(), "表 表n ゾ 表 表 表 能\n");
    fs::write(&script, encoding_rs::BIG5.encode("#!ruby\n# coding: big5\nputs '功'.encode('utf-8')").0).unwrap();
    assert_eq!(finish(rbsub().arg(&script), "").output(), "功\n");
}

#[test]
fn a_report_says_when_the_encoding_of_data_is_the_cause() {
    let (marked, wide, legacy) = ("byte-order mark", "UTF-16", "another encoding");
    let cases: [(&[u8], &str, &str); 11] = [
        (b"\xef\xbb\xbf12", "Integer(text)", marked),
        (b"\xef\xbb\xbf[1]", "JSON.parse(text)", marked),
        (b"\xef\xbb\xbf\"a\",b", "CSV.parse(text)", marked),
        (b"\xef\xbb\xbfname\ntea", "CSV.parse(text, headers: true).first.fetch('name')", marked),
        (b"\xff\xfe[\x001\x00]\x00", "JSON.parse(text)", wide),
        (b"caf\xe9", "text.split(',')", legacy),
        (b"caf\xe9", "text.upcase", legacy),
        (b"caf\xe9", "text.to_json", legacy),
        (b"caf\xe9", "CSV.parse(text)", legacy),
        (b"caf\xe9", "YAML.load(text)", legacy),
        (b"caf\xc3\xa9", "text.b.encode('utf-8')", "force_encoding"),
    ];
    let folder = tempfile::tempdir().unwrap();
    let data = folder.path().join("data");
    for (bytes, code, cause) in cases {
        fs::write(&data, bytes).unwrap();
        let flags = ["-rjson", "-rcsv", "-ryaml", "-e", "text = File.read(ARGV[0])", "-e", code];
        let report = finish(rbsub().args(flags).arg(&data), "").stderr;
        assert!(report.lines().any(|line| line.starts_with("help:") && line.contains(cause)), "{code}: {report}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_an_error() {
    let with_little_memory = |code: &str| {
        let line = ["-c", "ulimit -v 380000; exec \"$0\" -e \"$1\"", env!("CARGO_BIN_EXE_rbsub"), code];
        finish(std::process::Command::new("sh").args(line), "")
    };
    for code in [
        "(['x' * 2**20] * 2**20).join",
        "('x' * 2**26).bytes",
        "('x' * 2**26).chars",
        "File.read('/dev/zero')",
        "s = 'x'; loop { s = \"#{s}#{s}\" }",
        "a = [0] * 2**22; [*a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a]",
    ] {
        let rescued = format!("begin; {code}; rescue NoMemoryError, Errno::ENOMEM; puts 'refused'; end");
        assert_eq!(with_little_memory(&rescued).output(), "refused\n", "{code}");
    }
    let outcome = with_little_memory("puts 'before'; list = []; loop { list << 'x' * 100_000 }");
    assert_eq!(outcome.stdout, "before\n");
    assert_eq!((outcome.status, outcome.stderr.contains("NoMemoryError")), (Some(1), true), "{}", outcome.stderr);
}

#[test]
fn a_script_cannot_rescue_its_way_past_a_limit() {
    let stubborn =
        |code: &str| format!("at_exit {{ puts 'late' }}; puts 'before'; begin; {code}; rescue Exception; retry; end");
    let cases = [
        ("--timeout=0.5", "loop { }", 124, "time limit"),
        ("--timeout=0.5", "sleep 60", 124, "time limit"),
        ("--timeout=0.5", "Thread.new { loop { } }.join", 124, "time limit"),
        ("--timeout=0.5", "loop.count(1)", 124, "time limit"),
        ("--timeout=0.5", "[*1..30].permutation.count(1)", 124, "time limit"),
        ("--timeout=0.5", "'a' * 300_000 =~ /(a+)\\1b/", 124, "time limit"),
        ("--timeout=0.5", "('a' * 300_000).rindex(/a*(b)/)", 124, "time limit"),
        ("--max-memory=30M", "(['x' * 2**20] * 2**20).join", 125, "memory limit"),
        ("--max-memory=30M", "('a ' * 10_000_000).split", 125, "memory limit"),
        ("--max-memory=30M", "a = []; loop { a << 'x' * 10_000 }", 125, "memory limit"),
        ("--max-memory=30M", "'x' * 2**30", 125, "memory limit"),
        ("--sandbox", "File.read('Cargo.toml')", 126, "sandbox"),
        ("--sandbox", "system('true')", 126, "sandbox"),
        ("--sandbox", "Dir.pwd", 126, "sandbox"),
        ("--sandbox", "require './anything'", 126, "sandbox"),
        ("--sandbox", "trap('INT') { }", 126, "sandbox"),
    ];
    for (flag, code, status, message) in cases {
        let outcome = run(&[flag, "-e", &stubborn(code)], "");
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(status), "before\n"), "{code}: {}", outcome.stderr);
        assert!(outcome.stderr.contains(message), "{code}: {}", outcome.stderr);
    }
    assert_eq!(run(&["--sandbox", "-rjson", "-e", "require 'set'; puts gets.to_json"], "in").output(), "\"in\"\n");
}

#[test]
fn output_survives_an_operation_that_cannot_be_stopped() {
    let outcome = run(&["--timeout=0.5", "-e", "puts 'before'; 3**500_000_000"], "");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(124), "before\n"));
    assert!(outcome.stderr.contains("time limit"), "{}", outcome.stderr);
}

#[test]
fn a_long_sort_gives_the_same_order_under_a_time_limit() {
    let code = "sorted = [*1..70_000]; mixed = sorted.shuffle; p mixed.sort == sorted, mixed.sort_by(&:to_f) == sorted";
    assert_eq!(run(&["--timeout=600", "-e", code], "").output(), "true\ntrue\n");
}

#[test]
fn plain_errors_are_rubys_text_alone() {
    let outcome = run(&["--error-format=plain", "-e", "def half(n) = n / 0\nhalf(1)"], "");
    let expected = "-e:1:in 'Integer#/': divided by 0 (ZeroDivisionError)\n\tfrom -e:1:in 'Object#half'\n\tfrom -e:2:in '<main>'\n";
    assert_eq!(outcome.stderr, expected);
}

#[test]
fn a_library_that_is_required_first_shares_the_top_level_binding() {
    let folder = tempfile::tempdir().unwrap();
    let library = folder.path().join("early.rb");
    fs::write(&library, "TOPLEVEL_BINDING.local_variable_set(:early, 1)").unwrap();
    let script = "late = 2; p TOPLEVEL_BINDING.eval('[early, late]')";
    assert_eq!(run(&["-r", library.to_str().unwrap(), "-e", script], "").output(), "[1, 2]\n");
}
