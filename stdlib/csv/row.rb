# frozen_string_literal: true

class CSV
  # The fields of one row, which can be found by header or by position.
  class Row
    include Enumerable

    def initialize(headers, fields, header_row = false)
      @header_row = header_row
      headers.each { it.freeze if it.is_a?(String) } unless headers.all?(&:frozen?)
      @row = headers.size < fields.size ? fields.zip(headers).each(&:reverse!) : headers.zip(fields)
    end

    # Returns whether this row is the headers themselves.
    def header_row? = @header_row

    # Returns whether this is a row of data.
    def field_row? = !@header_row

    # Returns the headers.
    def headers = row.map(&:first)

    # Returns the field with this header or at this position, or nil.
    def field(key, from = 0)
      return row[key]&.map(&:last) if key.is_a?(Range)

      pair = key.is_a?(Integer) ? row[key] : (from == 0 ? row : row.drop(from)).assoc(key)
      pair && pair[1]
    end
    alias [] field

    # Returns the field with this header. For a missing one it yields, or returns `default`, or raises KeyError.
    def fetch(header, *default)
      raise ArgumentError, "Too many arguments" if default.size > 1
      return row.assoc(header)[1] if header?(header)
      return yield header if block_given?

      default.empty? ? raise(KeyError.new("key not found: #{header}", receiver: to_h, key: header)) : default.first
    end

    # Sets a field, adding it if need be.
    def []=(key, from = 0, value)
      position = key.is_a?(Integer) ? key : index(key, from)
      return self << [key, value] unless position

      row << [nil, nil] while row.size <= position
      row[position] = [row.fetch(position)[0], value]
    end

    # Adds a `[header, field]` pair, the entries of a hash, or a field with no header.
    def <<(item)
      pairs = item.is_a?(Hash) ? item.to_a : [item.is_a?(Array) && item.size == 2 ? item.dup : [nil, item]]
      row.concat(pairs)
      self
    end

    # Adds each item as `<<` does.
    def push(*items) = items.inject(self, :<<)

    # Removes a field, and returns its header and value.
    def delete(key, from = 0)
      position = key.is_a?(Integer) ? key : index(key, from)
      position && row.delete_at(position) || []
    end

    # Removes the fields for which the block is true.
    def delete_if(&block)
      return to_enum(__method__) { size } unless block

      row.delete_if(&block)
      self
    end

    # Returns all the fields, or those chosen by headers, positions and ranges.
    def fields(*keys)
      return row.map(&:last) if keys.empty?

      position = ->(bound) { bound.nil? || bound.is_a?(Integer) ? bound : index(bound) }
      keys.flat_map { it.is_a?(Range) ? fields[Range.new(position[it.begin], position[it.end], it.exclude_end?)] : [field(*[it].flatten(1))] }
    end
    alias values_at fields

    # Returns the position of a header.
    def index(header, from = 0) = headers.drop(from).index(header)&.+(from)

    # Returns whether there is such a header.
    def header?(header) = !row.assoc(header).nil?
    %i[has_key? include? key? member?].each { alias_method it, :header? }

    # Returns whether there is such a field.
    def field?(value) = fields.include?(value)

    # Yields each header with its field.
    def each(&block) = block ? tap { row.each(&block) } : to_enum(__method__) { size }
    alias each_pair each

    # Returns the number of fields.
    def size = row.size
    alias length size

    # Returns whether there are no fields.
    def empty? = row.empty?

    # Returns a nested value, starting from a field.
    def dig(key, *rest) = [field(key)].dig(0, *rest)

    # Returns whether `other` has the same headers and fields.
    def ==(other) = row == (other.is_a?(Row) ? other.row : other)

    # Returns a hash from headers to fields. Of two equal headers, the first counts.
    def to_h(&block)
      hash = row.to_h
      hash.update(row.reverse.to_h) if hash.size < row.size
      block ? hash.to_h(&block) : hash
    end
    alias to_hash to_h

    # Lets a hash pattern match the row.
    def deconstruct_keys(keys) = keys ? to_h.slice(*keys) : to_h

    # Lets a block take the row apart into its pairs of header and field.
    def to_ary = to_a

    # Lets an array pattern match the row.
    def deconstruct = fields

    # Returns the row as CSV.
    def to_csv(**) = fields.to_csv(**)
    alias to_s to_csv

    # Returns the class, the headers and the fields.
    def inspect = "#<#{self.class}#{map { |header, value| " #{header.is_a?(Symbol) ? header : header.inspect}:#{value.inspect}" }.join}>"

    protected

    # The pairs of header and field. Marshal data from the first release has two arrays in their place.
    def row = @row || (frozen? ? @headers.zip(@fields) : @row = @headers.zip(@fields))

    private

    def initialize_copy(_original) = @row = row.map(&:dup)
  end
end
