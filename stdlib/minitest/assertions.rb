# frozen_string_literal: true

require "minitest" unless defined?(Minitest::Assertion)

module Minitest
  # The checks that a test can make. Each takes an optional last argument, which is added to its message on failure.
  module Assertions
    UNDEFINED = Object.new.freeze

    # Fails unless `test` is true.
    def assert(test, text = nil)
      self.assertions += 1
      return true if test

      raise Assertion, (text.is_a?(Proc) ? text.call : text) || "Expected #{mu_pp(test)} to be truthy."
    end

    # Fails if `test` is true.
    def refute(test, text = nil) = assert(!test, text || -> { "Expected #{mu_pp(test)} to not be truthy." })

    # Fails unless `expected == actual`.
    def assert_equal(expected, actual, text = nil)
      assert(expected == actual, message(text, "") { nil.equal?(expected) ? "Use assert_nil if expecting nil." : diff(expected, actual) })
    end

    # Fails if `expected == actual`.
    def refute_equal(expected, actual, text = nil)
      refute(expected == actual, message(text) { "Expected #{mu_pp(actual)} to not be equal to #{mu_pp(expected)}" })
    end

    # Each entry defines an `assert_` and a `refute_` method. It gives a test's result, its subject, and what should be so of that.
    {
      nil: ->(object) { [object.nil?, object, -> { "be nil" }] },
      empty: ->(object) { [assert_respond_to(object, :empty?) && object.empty?, object, -> { "be empty" }] },
      includes: ->(list, item) { [assert_respond_to(list, :include?) && list.include?(item), list, -> { "include #{mu_pp(item)}" }] },
      instance_of: ->(type, object) { [object.instance_of?(type), object, ->(wanted) { "be an instance of #{type}#{", not #{object.class}" if wanted}" }] },
      kind_of: ->(type, object) { [object.is_a?(type), object, ->(wanted) { "be a kind of #{type}#{", not #{object.class}" if wanted}" }] },
      predicate: ->(object, name) { [object.__send__(name), object, -> { "be #{name}" }] }
    }.each do |name, check|
      { "assert" => true, "refute" => false }.each do |prefix, wanted|
        define_method("#{prefix}_#{name}") do |*args|
          result, subject, claim = instance_exec(*args.first(check.arity), &check)
          assert(!result != wanted, message(args[check.arity]) { "Expected #{mu_pp(subject)} to #{"not " unless wanted}#{claim.call(*[wanted].first(claim.arity))}" })
        end
      end
    end

    # Fails unless the two are one object.
    def assert_same(expected, actual, text = nil)
      assert(expected.equal?(actual), message(text) { "Expected #{with_id(actual)} to be the same as #{with_id(expected)}" })
    end

    # Fails if the two are one object.
    def refute_same(expected, actual, text = nil)
      refute(expected.equal?(actual), message(text) { "Expected #{with_id(actual)} to not be the same as #{with_id(expected)}" })
    end

    # Fails unless the object has the method.
    def assert_respond_to(object, name, text = nil, include_all: false)
      assert(object.respond_to?(name, include_all), message(text) { "Expected #{mu_pp(object)} (#{object.class}) to respond to ##{name}" })
    end

    # Fails if the object has the method.
    def refute_respond_to(object, name, text = nil, include_all: false)
      refute(object.respond_to?(name, include_all), message(text) { "Expected #{mu_pp(object)} to not respond to #{name}" })
    end

    # Fails unless the pattern, or the string taken literally, matches. Returns the match.
    def assert_match(pattern, object, text = nil)
      pattern = as_pattern(pattern)
      assert(pattern =~ object, message(text) { "Expected #{mu_pp(pattern)} to match #{mu_pp(object)}" })
      Regexp.last_match
    end

    # Fails if the pattern matches.
    def refute_match(pattern, object, text = nil)
      pattern = as_pattern(pattern)
      refute(pattern =~ object, message(text) { "Expected #{mu_pp(pattern)} to not match #{mu_pp(object)}" })
    end

    # Fails unless `left operator right` holds.
    def assert_operator(left, operator, right = UNDEFINED, text = nil)
      return assert_predicate(left, operator, text) if UNDEFINED.equal?(right)

      assert(left.__send__(operator, right), message(text) { "Expected #{mu_pp(left)} to be #{operator} #{mu_pp(right)}" })
    end

    # Fails if `left operator right` holds.
    def refute_operator(left, operator, right = UNDEFINED, text = nil)
      return refute_predicate(left, operator, text) if UNDEFINED.equal?(right)

      refute(left.__send__(operator, right), message(text) { "Expected #{mu_pp(left)} to not be #{operator} #{mu_pp(right)}" })
    end

    # Fails unless the numbers are within `delta` of each other.
    def assert_in_delta(expected, actual, delta = 0.001, text = nil)
      gap = (expected - actual).abs
      assert(gap <= delta, message(text) { "Expected |#{expected} - #{actual}| (#{gap}) to be <= #{delta}" })
    end

    # Fails if the numbers are within `delta` of each other.
    def refute_in_delta(expected, actual, delta = 0.001, text = nil)
      gap = (expected - actual).abs
      refute(gap <= delta, message(text) { "Expected |#{expected} - #{actual}| (#{gap}) to not be <= #{delta}" })
    end

    # Fails unless the numbers differ by at most this fraction.
    def assert_in_epsilon(expected, actual, epsilon = 0.001, text = nil)
      assert_in_delta(expected, actual, [expected.abs, actual.abs].min * epsilon, text)
    end

    # Fails if the numbers differ by at most this fraction.
    def refute_in_epsilon(expected, actual, epsilon = 0.001, text = nil) = refute_in_delta(expected, actual, expected * epsilon, text)

    # Fails unless the path exists.
    def assert_path_exists(path, text = nil) = assert(File.exist?(path), message(text) { "Expected path '#{path}' to exist" })

    # Fails if the path exists.
    def refute_path_exists(path, text = nil) = refute(File.exist?(path), message(text) { "Expected path '#{path}' to not exist" })

    # Fails unless the block raises one of these classes, and returns the exception.
    def assert_raises(*classes)
      prefix = "#{classes.pop}.\n" if classes.last.is_a?(String)
      classes << StandardError if classes.empty?
      begin
        yield
      rescue *classes => e
        return pass && e
      rescue Assertion, SignalException, SystemExit
        raise
      rescue Exception => e
        flunk exception_details(e, "#{prefix}#{mu_pp(classes)} exception expected, not")
      end
      flunk "#{prefix}#{mu_pp(classes.size == 1 ? classes.first : classes)} expected but nothing was raised."
    end

    # Fails unless the block throws `tag`, and returns the value thrown.
    def assert_throws(tag, text = nil)
      value = catch(tag) do
        other = (yield && nil rescue $!.is_a?(UncaughtThrowError) ? $!.tag : raise)
        assert(false, message(text) { "Expected #{mu_pp(tag)} to have been thrown#{", not #{other.inspect}" if other}" })
      end
      pass && value
    end

    # Fails unless the pattern match in the block succeeds.
    def assert_pattern
      yield
      pass
    rescue NoMatchingPatternError => e
      flunk e.message
    end

    # Fails if the pattern match in the block succeeds.
    def refute_pattern
      yield
      flunk "NoMatchingPatternError expected, but nothing was raised."
    rescue NoMatchingPatternError
      pass
    end

    # Fails unless the block prints this text, or text that matches. Nil accepts anything.
    def assert_output(stdout = nil, stderr = nil, &)
      [stdout, stderr].zip(capture_io(&), %w[stdout stderr]).reverse_each do |expected, actual, name|
        __send__(expected.is_a?(Regexp) ? :assert_match : :assert_equal, expected, actual, "In #{name}") if expected
      end
      true
    end

    # Fails if the block prints anything.
    def assert_silent(&) = assert_output("", "", &)

    # Returns what the block wrote to `$stdout` and `$stderr`.
    def capture_io
      _synchronize do
        saved = [$stdout, $stderr]
        captured = [StringIO.new, StringIO.new]
        $stdout, $stderr = captured
        yield
        captured.map(&:string)
      ensure
        $stdout, $stderr = saved
      end
    end

    # Like `capture_io`, and also captures what other processes write.
    def capture_subprocess_io
      require "tempfile"
      streams = [$stdout, $stderr].map { |stream| [stream, stream.dup, Tempfile.create(anonymous: true)] }
      streams.each { |stream, _, file| stream.reopen(file) }
      yield
      streams.map { |stream, _, file| stream.flush && file.tap(&:rewind).read }
    ensure
      streams&.each { |stream, saved, file| stream.reopen(saved) && [saved, file].each(&:close) }
    end

    # Fails.
    def flunk(text = nil) = assert(false, text || "Epic Fail!")

    # Counts as an assertion that held.
    def pass(_text = nil) = assert(true)

    # Ends the test, which is counted as skipped.
    def skip(text = nil, _backtrace = nil) = raise(Skip, text || "Skipped, no message given")

    # Returns a value as failures show it.
    def mu_pp(object)
      text = object.inspect
      return text unless String === object && (object.encoding != Encoding.default_external || !object.valid_encoding?)

      "# encoding: #{object.encoding}\n#    valid: #{object.valid_encoding?}\n#{text}"
    end

    # Returns a Proc for a failure's text: the test's own `text`, and then the block's.
    def message(text = nil, ending = ".", &default)
      lambda do
        own = text.is_a?(Proc) ? text.call : text
        "#{"#{own}.\n" unless own.to_s.empty?}#{default.call}#{ending}"
      end
    end

    # Describes how two values differ: side by side, or for long ones by the lines that differ.
    def diff(expected, actual)
      old, new = things_to_diff(expected, actual)
      return "Expected: #{mu_pp(expected)}\n  Actual: #{mu_pp(actual)}" unless old

      if old == new
        return "No visible difference in the #{expected.class}#inspect output.\n" \
               "You should look at the implementation of #== on #{expected.class} or its members.\n#{old}"
      end

      require "minitest/line_diff"
      "--- expected\n+++ actual\n#{LineDiff.new(old.lines(chomp: true), new.lines(chomp: true))}"
    end

    # Returns the two values as text to compare by lines, or nil if they are short enough to show side by side.
    def things_to_diff(expected, actual)
      old, new = [expected, actual].map { mu_pp_for_diff(it) }
      [old, new] if old.include?("\n") != new.include?("\n") || old.size > 30 || new.size > 30 || old == new
    end

    # Returns a value as a diff shows it: on several lines if it has newlines, and with no addresses.
    def mu_pp_for_diff(object)
      text = mu_pp(object)
      has_newline = text.match?(/(?<!\\)\\n/)
      has_escaped_newline = text.include?("\\\\n")
      text = text.gsub(has_newline ? "\\n" : "\\\\n") { has_newline ? "\n" : "\\n\n" } if has_newline != has_escaped_newline
      text.gsub(/:0x\h{4,}/, ":0xXXXXXX")
    end

    # Returns a report of an exception that was not the expected one.
    def exception_details(error, heading)
      "#{heading}\nClass: <#{error.class}>\nMessage: <#{error.message.inspect}>\n" \
        "---Backtrace---\n#{Minitest.filter_backtrace(error.backtrace).join("\n")}\n---------------"
    end

    # Fails from this day on.
    def fail_after(year, month, day, text) = (flunk(text) if Time.now > Time.local(year, month, day))

    # Skips the test until this day, and warns from then on.
    def skip_until(year, month, day, text)
      skip(text) if Time.now < Time.local(year, month, day)
      warn "Stale skip_until #{text.inspect} at #{caller(1, 1).first[/.*?:\d+/]}"
    end

    # Yields. In a parallel test it first waits until no other captures output.
    def _synchronize = yield

    private

    def with_id(object) = "#{mu_pp(object)} (oid=#{object.object_id})"

    def as_pattern(pattern)
      assert_respond_to(pattern, :=~)
      pattern.is_a?(String) ? Regexp.new(Regexp.escape(pattern)) : pattern
    end
  end
end
