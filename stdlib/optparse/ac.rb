# frozen_string_literal: true

require "optparse"

class OptionParser
  # A parser with options in the style of a `configure` script.
  class AC < OptionParser
    # Declares `--enable-NAME[=VALUE]` and `--disable-NAME`, and shows the first in the help.
    def ac_arg_enable(name, help, &) = declare_pair(["--enable-#{name}", help], ["--disable-#{name}"], false, &)

    # The same, but shows the second.
    def ac_arg_disable(name, help, &) = declare_pair(["--enable-#{name}"], ["--disable-#{name}", help], false, &)

    # Declares `--with-NAME[=VALUE]` and `--without-NAME`.
    def ac_arg_with(name, help, &) = declare_pair(["--with-#{name}", help], ["--without-#{name}"], nil, &)

    private

    def declare_pair((on, on_help), (off, off_help), off_value, &block)
      raise ArgumentError, "no block given" unless block

      shown = [define("#{on}[=VALUE]", *on_help) { block.call(it || true) }, define(off, *off_help) { block.call(off_value) }]
      top.list.delete(on_help ? shown.last : shown.first)
    end
  end
end
