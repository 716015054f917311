require "readline.so"

module Readline
  VERSION = "rustyline"

  # The lines that the arrow keys bring back, the oldest first. It is an Array of strings.
  HISTORY = Class.new(Array) do
    def to_s = "HISTORY"

    def [](index, *rest) = index.is_a?(Integer) && rest.empty? ? fetch(index) : super
  end.new

  # A `completion_proc` for the names of files.
  FILENAME_COMPLETION_PROC = proc { |start| Dir.glob("#{start.gsub(/[\\*?\[\]{}]/) { "\\#{it}" }}*") }

  @basic_word_break_characters = @completer_word_break_characters = " \t\n`><=;|&{("
  @uses_vi = false

  class << self
    # The characters before the word that is completed.
    attr_accessor :basic_word_break_characters, :completer_word_break_characters

    # Whether completion ignores the case of letters.
    attr_accessor :completion_case_fold

    # What is called with the start of a word, to give its completions.
    attr_reader :completion_proc

    # What is added after a word that has one completion.
    attr_reader :completion_append_character

    # The line that is being completed, and the cursor's place in it in bytes.
    attr_reader :line_buffer, :point

    # The IOs that are used in place of standard input and output. There is no editing with these.
    attr_writer :input, :output

    def completion_proc=(callable)
      raise ArgumentError, "argument must respond to 'call'" unless callable.nil? || callable.respond_to?(:call)

      @completion_proc = callable
    end

    def completion_append_character=(text)
      @completion_append_character = text.to_s[0]
    end

    # Shows a prompt and reads a line, which can be edited at a terminal. Returns nil at the end of the input.
    def readline(prompt = "", add_to_history = false)
      line = at_terminal? ? edited_line(prompt.to_s) : plain_line(prompt.to_s)
      HISTORY << line.dup if add_to_history && line && !line.empty?
      line
    end

    # Edits with the keys of vi.
    def vi_editing_mode = (@uses_vi = true) && nil

    # Edits with the keys of Emacs, as it does at first.
    def emacs_editing_mode = (@uses_vi = false) || nil

    def vi_editing_mode? = @uses_vi

    def emacs_editing_mode? = !@uses_vi

    # Returns the terminal's rows and columns.
    def get_screen_size
      require "io/console"
      $stdout.tty? ? $stdout.winsize : [24, 80]
    end

    %i[pre_input_hook= insert_text delete_text redisplay point= completer_quote_characters= special_prefixes=].each do |name|
      define_method(name) { |*| raise NotImplementedError, "rbsub does not support Readline.#{name}" }
    end

    private

    def input = @input || $stdin

    def output = @output || $stdout

    def at_terminal? = input.equal?(STDIN) && output.equal?(STDOUT) && input.tty?

    def plain_line(prompt)
      output.print(prompt)
      output.flush
      input.gets(chomp: true)
    end

    # Control-C is a key to the editor, so it is made a signal again. If that is trapped, the editing starts afresh.
    def edited_line(prompt)
      while (line = edit(prompt, HISTORY, @uses_vi) { |text, cursor| completions(text, cursor) }) == false
        Process.kill(:INT, Process.pid)
      end
      line
    end

    def completions(line, cursor)
      @line_buffer = line
      @point = cursor
      start = line.byteslice(0, cursor).chars.reverse.take_while { !completer_word_break_characters.include?(it) }.reverse.join
      words = Array(completion_proc&.call(start)).map(&:to_s).uniq
      words.select! { completion_case_fold ? it.downcase.start_with?(start.downcase) : it.start_with?(start) }
      words = ["#{words.first}#{completion_append_character}"] if words.one?
      [cursor - start.bytesize, *words]
    end
  end

  # The same as Readline.readline, for a class that includes the module.
  def readline(...) = Readline.readline(...)
  private :readline
end
