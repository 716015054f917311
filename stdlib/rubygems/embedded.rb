# frozen_string_literal: true

require "rubygems"

module Gem
  # The gems that an embedded library stands in for.
  module Embedded
    # The version of each that the library follows.
    VERSIONS = %w[
      abbrev-0.1.2 base64-0.3.0 benchmark-0.5.0 bigdecimal-4.0.1 bundler-4.0.16 cgi-0.5.0 csv-3.3.5 date-3.5.1
      delegate-0.6.1 did_you_mean-2.0.0 digest-3.2.1 english-0.8.1 erb-6.0.1 etc-1.4.6 fcntl-1.3.0 fileutils-1.8.0
      find-0.2.0 forwardable-1.4.0 getoptlong-0.2.1 io-console-0.8.2 io-nonblock-0.3.2 io-wait-0.4.0 ipaddr-1.2.8
      json-2.18.0 logger-1.7.0 matrix-0.4.3 minitest-6.0.0 monitor-0.2.0 mutex_m-0.3.0 net-http-0.9.1
      net-protocol-0.2.2 observer-0.1.2 open-uri-0.5.0 open3-0.2.1 openssl-4.0.2 optparse-0.8.1 ostruct-0.6.3
      pathname-0.4.0 pp-0.6.3 prettyprint-0.2.0 prime-0.1.4 pstore-0.2.1 psych-5.3.1 readline-0.0.4
      ruby2_keywords-0.0.5 securerandom-0.4.1 set-1.1.1 shellwords-0.2.2 singleton-0.3.0 stringio-3.2.0 strscan-3.1.6
      tempfile-0.3.1 time-0.4.2 timeout-0.6.0 tmpdir-0.3.1 tsort-0.2.0 uri-1.1.1 weakref-0.1.4 yaml-0.4.0 zlib-3.2.3
    ].to_h { it.rpartition("-").values_at(0, 2) }.freeze

    # No installed version of these could be loaded: they are written in C, or are a part of the interpreter.
    IRREPLACEABLE = %w[
      bigdecimal bundler cgi date digest erb etc fcntl io-console io-nonblock io-wait json monitor openssl pathname psych
      set stringio strscan zlib
    ].freeze

    class << self
      def has?(name) = VERSIONS.key?(name)

      # Whether the library is used whichever version is asked for.
      def always?(name) = IRREPLACEABLE.include?(name)

      def meets?(dependency)
        has?(dependency.name) && (always?(dependency.name) || dependency.requirement.satisfied_by?(VERSIONS[dependency.name]))
      end

      # A Specification for the library, which adds nothing to the load path.
      def spec(name)
        return unless has?(name)

        (@specs ||= {})[name] ||= Specification.new(name, VERSIONS[name]) do |spec|
          spec.require_paths = []
          spec.full_gem_path = File.dirname(__dir__)
        end
      end
    end
  end
end
