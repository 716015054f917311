# frozen_string_literal: true

require "bundler"
require "rake/clean"

CLOBBER.include("pkg")
Bundler::GemHelper.install_tasks
