# Whether IO#expect copies what it reads to standard output.
$expect_verbose = false

class IO
  # Reads until the text matches a regexp or ends with a string. Returns that text and the captures, or nil at the end of
  # the input or after `timeout` seconds of silence. Text that did not match is read again by the next call.
  # A block is given the result instead.
  def expect(pattern, timeout = 9_999_999)
    raise TypeError, "unsupported pattern class: #{pattern.class}" unless pattern in String | Regexp

    result = read_until_match(pattern.is_a?(String) ? Regexp.new(Regexp.escape(pattern)) : pattern, timeout)
    return result unless block_given?

    yield result
    nil
  end

  private

  def read_until_match(pattern, timeout)
    earlier = @expect_unmatched ||= []
    text = +""
    while (character = earlier.shift || (getc if wait_readable(timeout)))
      text << character
      $stdout.print(character).then { $stdout.flush } if $expect_verbose
      match = pattern.match(text.scrub)
      return [text, *match.captures] if match
    end
    earlier.replace(text.chars)
    nil
  end
end
