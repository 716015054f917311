require "etc.so"

# The system's users and groups, and facts about the machine.
module Etc
  # A user.
  Passwd = Struct.new(:name, :passwd, :uid, :gid, :gecos, :dir, :shell)

  # A group, with the names of its members.
  Group = Struct.new(:name, :passwd, :gid, :mem)

  # A walk through the entries that one of the machine's own files lists.
  class Listing
    def initialize(kind, &find)
      @kind = kind
      @find = find
    end

    def next
      @names ||= Etc.__send__(:names_in, @kind)
      @find.call(@names.shift) unless @names.empty?
    end

    def rewind = @names = nil

    def each
      raise "parallel #{@kind} iteration" if @walking

      begin
        @walking = true
        rewind
        while (entry = self.next)
          yield entry
        end
      ensure
        @walking = rewind
      end
    end
  end

  USERS = Listing.new("passwd") { getpwnam(it) }
  GROUPS = Listing.new("group") { getgrnam(it) }
  private_constant :Listing, :USERS, :GROUPS

  module_function

  # Returns the name of the user who is logged in, or nil.
  def getlogin = ENV["USER"]&.dup

  # Calls the block with each user. Without one, returns the next user.
  def passwd(&block) = block ? USERS.each(&block) : USERS.next

  # Returns the next user, or nil after the last.
  def getpwent = USERS.next

  # Makes `getpwent` start again.
  def setpwent = USERS.rewind

  # Ends a walk with `getpwent`.
  def endpwent = USERS.rewind

  # Calls the block with each group. Without one, returns the next group.
  def group(&block) = block ? GROUPS.each(&block) : GROUPS.next

  # Returns the next group, or nil after the last.
  def getgrent = GROUPS.next

  # Makes `getgrent` start again.
  def setgrent = GROUPS.rewind

  # Ends a walk with `getgrent`.
  def endgrent = GROUPS.rewind

  # Returns the directory of the system's configuration.
  #
  #   Etc.sysconfdir  # => "/etc"
  def sysconfdir = +"/etc"

  # Returns the system's directory for temporary files.
  def systmpdir = +"/tmp"
end
