# Data, parsers, time, and the plumbing of larger programs.

job "zeitwerk" do
  require "zeitwerk"
  require "fileutils"
  FileUtils.mkdir_p(%w[lib/shop lib/admin])
  File.write("lib/shop.rb", "class Shop; def self.cart = Cart.new; end")
  File.write("lib/shop/cart.rb", "class Shop::Cart; def size = 1; end")
  File.write("lib/admin/user_list.rb", "class Admin::UserList; end")
  loader = Zeitwerk::Loader.new.tap { it.push_dir("lib") }.tap(&:enable_reloading).tap(&:setup)
  p Shop.cart.size, Admin::UserList
  File.write("lib/shop/cart.rb", "class Shop::Cart; def size = 2; end")
  loader.tap(&:reload).eager_load
  p Shop.cart.size
end

job "concurrent-ruby" do
  require "concurrent"
  map = Concurrent::Map.new
  p map.compute_if_absent(:a) { map[:b] || 1 }, Concurrent::Promises.zip(*(1..3).map { |n| Concurrent::Promises.future { n * 2 } }).value!
  pool, count = Concurrent::FixedThreadPool.new(2), Concurrent::AtomicFixnum.new
  9.times { pool.post { count.increment } }
  p pool.tap(&:shutdown).wait_for_termination(9), count.value
end

job "parallel" do
  require "parallel"
  p Parallel.map(1..5, in_processes: 2) { it * it }, Parallel.map_with_index(%w[a b], in_threads: 2) { |text, index| text * index }
end

job "connection_pool" do
  require "connection_pool"
  pool = ConnectionPool.new(size: 1, timeout: 0.05) { [] }
  pool.with { p Thread.new { pool.with {} rescue $!.class }.value }
  p pool.with { it << 1 }
end

job "activemodel" do
  require "logger"
  require "active_model"
  class Person
    include ActiveModel::Model
    include ActiveModel::Attributes
    attribute :age, :integer
    attribute :name
    validates :name, presence: true
    validates :age, numericality: {greater_than: 17}
  end
  p Person.new(age: "9").tap(&:validate).then { [it.attributes, it.errors.full_messages] }
end

job "sequel" do
  require "sequel"
  database = Sequel.mock(host: "postgres", fetch: {id: 1, name: "a"})
  puts database[:a].join(:b, a_id: :id).where { price > 5 }.exclude(name: %w[x y]).group_and_count(:kind).sql
  p Class.new(Sequel::Model(database[:items])) { def self.name = "Item" }.first.values, database.sqls.last
end

job "i18n" do
  require "i18n"
  I18n.backend.store_translations(:en, cats: {one: "a cat", other: "%{count} cats"}, date: {formats: {default: "%d.%m.%Y"}})
  p I18n.t(:cats, count: 3), I18n.l(Date.new(2020, 1, 2)), I18n.t(:none), I18n.transliterate("Ærø")
end

job "tzinfo" do
  require "tzinfo"
  zone = TZInfo::Timezone.get("Europe/London")
  p zone.to_local(Time.utc(2020, 7, 1)).to_s, zone.transitions_up_to(Time.utc(2021), Time.utc(2020)).map { it.at.to_time.utc }
end

job "chronic" do
  require "chronic"
  p ["next tuesday at 5pm", "3 weeks ago", "may 27th"].map { Chronic.parse(it, now: Time.local(2020, 1, 15)).strftime("%F %R") }
end

job "ice_cube" do
  require "active_support/core_ext/module/delegation"
  require "ice_cube"
  schedule = IceCube::Schedule.new(Time.utc(2020)) { it.add_recurrence_rule(IceCube::Rule.monthly.day_of_week(friday: [-1])) }
  p schedule.first(3), schedule.to_s, schedule.to_ical
end

job "money" do
  require "money"
  Money.locale_backend = :currency
  Money.rounding_mode = BigDecimal::ROUND_HALF_EVEN
  Money.add_rate("USD", "EUR", 0.9)
  p Money.from_amount(1234.56, "USD").then { [it.format, it.exchange_to("EUR").format, it.allocate([1, 2]).map(&:cents)] }
end

job "hashie" do
  require "hashie"
  mash = Hashie::Mash.new(a: {b: [{c: 1}]})
  mash.d!.e = 2
  p mash.a.b.first.c, mash.to_hash, mash.extend(Hashie::Extensions::DeepFind).deep_find("c")
end

job "dry-types" do
  require "dry-types"
  types = Dry.Types()
  schema = types::Hash.schema(age: types::Params::Integer.constrained(gt: 0), name: types::String.default("none".freeze))
  p schema[age: "3"], (schema[age: "-1"] rescue $!.message)
end

job "dry-inflector" do
  require "dry/inflector"
  p Dry::Inflector.new.then { [it.pluralize("mouse"), it.underscore("HTTPClient"), it.ordinalize(22)] }
end

job "multi_json" do
  require "multi_json"
  p MultiJson.load('{"a": [1, null]}', symbolize_keys: true), MultiJson.dump({b: 1.5}, pretty: true), (MultiJson.load("{") rescue $!.class)
end

job "json-schema" do
  require "json-schema"
  schema = {"type" => "object", "required" => ["a"], "properties" => {"b" => {"type" => "integer", "minimum" => 2}}}
  puts JSON::Validator.fully_validate(schema, {"b" => 1})
end

job "jmespath" do
  require "jmespath"
  p JMESPath.search("sort_by(people[?age > `20`], &age)[].{who: name}", {"people" => [{"name" => "a", "age" => 40}, {"name" => "b", "age" => 30}]})
end

job "tomlrb" do
  require "tomlrb"
  p Tomlrb.parse("a = 1\n[b.c]\nd = [1.5, 2.5]\n[[e]]\nf = \"\\u00e9\"\n")
end

job "toml-rb" do
  require "toml-rb"
  puts TomlRB.dump(TomlRB.parse("a = 0x10\n[b]\nc = {d = true}\n"))
end

job "parslet" do
  require "parslet"
  sum = Class.new(Parslet::Parser) { root(:list) && rule(:list) { match("[0-9]").repeat(1).as(:n) >> (str("+") >> list.as(:rest)).maybe } }
  p sum.new.parse("1+22")
  sum.new.parse("1+")
rescue Parslet::ParseFailed => error
  puts error.parse_failure_cause.ascii_tree
end

job "treetop" do
  require "treetop"
  parser = Treetop.load_from_string("grammar List\n rule list\n '(' items:(list / [a-z])* ')'\n end\nend").new
  p parser.parse("(a(b)c)").items.elements.map(&:text_value), parser.parse("(a"), parser.failure_reason
end

job "racc" do
  require "racc/parser"
  File.write("sum.y", "class Sum\nrule\n sum: sum '+' N { result += val[2] } | N\nend\n---- inner\ndef run(tokens) = (@tokens = tokens; do_parse)\ndef next_token = @tokens.shift\n")
  ARGV.replace(%w[sum.y -o sum.rb])
  load Gem.bin_path("racc", "racc")
  require "./sum"
  p Sum.new.run([[:N, 1], ["+", nil], [:N, 2]])
end

job "parser" do
  require "parser/ruby31"
  p Parser::Ruby31.parse("def a(b, *c) = b&.map { _1 + 1 } if x in {y:}")
end

job "regexp_parser" do
  require "regexp_parser"
  Regexp::Parser.parse('(?<a>[a-z]+)\d{2,}|\p{L}').each_expression { |node, _| p [node.class, node.to_s] }
end

job "memoist" do
  require "memoist"
  counter = Class.new { extend(Memoist) && memoize(def count(key) = @count = @count.to_i + 1) }.new
  p [counter.count(:a), counter.count(:a), counter.count(:b), counter.count(:a, true)]
end

job "retriable" do
  require "retriable"
  p Retriable.retriable(tries: 3, base_interval: 0) { it < 3 ? raise("again") : it }
end

job "drb" do
  require "drb"
  DRb.start_service("druby://127.0.0.1:0", [3, 1, 2])
  reader, writer = IO.pipe
  Process.wait(fork { writer.print(DRbObject.new_with_uri(DRb.uri.tap { DRb.stop_service }).sort.inspect) })
  puts writer.close || reader.read
end

job "activejob" do
  require "logger"
  require "active_job"
  ActiveJob::Base.logger = nil
  ActiveJob::Base.queue_adapter = :inline
  class SayJob < ActiveJob::Base
    before_perform { puts "before" }
    def perform(*words, loud:) = p(words, loud)
  end
  SayJob.perform_later(:a, {"b" => 1.5}, loud: true)
end

job "bindata" do
  require "bindata"
  record = Class.new(BinData::Record) do
    endian :big
    bit4 :kind
    bit4 :size_of, value: -> { text.size }
    string :text, read_length: :size_of
    float :weight
  end
  p record.new(kind: 2, text: "abc", weight: 1.5).to_binary_s.tap { p record.read(it).snapshot }
end

job "fugit" do
  require "fugit"
  p Fugit.parse_cron("0 9 * * mon#2 UTC").next_time(Time.utc(2020)).to_utc_time, Fugit.parse("1h30m").to_sec, Fugit.parse_nat("every day at five").to_cron_s
end

job "state_machines" do
  require "state_machines"
  door = Class.new { state_machine(initial: :shut) { event(:swing) { transition shut: :ajar } && after_transition { |_, step| p step.to } } }.new
  p door.swing, door.swing, door.ajar?
end

job "virtus" do
  require "virtus"
  model = Class.new { include(Virtus.model) && attribute(:ids, Array[Integer]) && attribute(:on, Date) }
  p model.new(ids: %w[1 2], on: "2020-01-02").attributes.transform_values(&:to_s)
end

job "contracts" do
  require "contracts"
  class Doubler
    include Contracts::Core
    Contract Contracts::Num => Contracts::Num
    def call(number) = number * 2
  end
  p Doubler.new.call(2)
  Doubler.new.call("a")
rescue ContractError => error
  puts error.message.lines.first(3)
end

job "ruby_parser" do
  require "ruby_parser"
  require "ruby2ruby"
  puts Ruby2Ruby.new.process(RubyParser.new.parse("def a(b, c: 1)\n  b.each { |d| puts \"\#{d}\" if c }\nend").tap { p it })
end

job "rubocop-ast" do
  require "rubocop-ast"
  tree = RuboCop::AST::ProcessedSource.new("a = [1, 2].map { _1 + 3 }", 3.1).ast
  p tree.each_node(:int).map(&:value), RuboCop::AST::NodePattern.new("`(send _ :+ (int $_))").match(tree)
end

job "hashdiff" do
  require "hashdiff"
  p Hashdiff.diff({a: [1, {b: 2}], c: 1}, {a: [{b: 3}], d: 1})
end

job "jsonpath" do
  require "jsonpath"
  p JsonPath.on('{"a": [{"n": 1, "t": "x"}, {"n": 5, "t": "y"}]}', "$..a[?(@.n > 2)].t")
end

job "hocon" do
  require "hocon"
  p Hocon.parse("a.b = 1\nc = ${a} { d: [x, 2.5] }")
end

job "uuidtools" do
  require "uuidtools"
  puts UUIDTools::UUID.sha1_create(UUIDTools::UUID_DNS_NAMESPACE, "example.test")
end
