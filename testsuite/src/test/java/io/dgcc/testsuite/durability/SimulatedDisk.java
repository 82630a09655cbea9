package io.dgcc.testsuite.durability;

import com.google.common.collect.Maps;
import io.dgcc.recovery.disk.Claim;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.disk.DiskFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/** A file system in memory that shows each change to an observer first, and can lose power. */
final class SimulatedDisk implements Disk {
  /** Hears of each step, such as "sync log-000000000001.dgcc", and may fail it. */
  interface Observer {
    void before(String step) throws IOException;
  }

  volatile Observer observer = step -> {};

  private final Map<Path, SimulatedFile> names = new TreeMap<>();
  private final Map<Path, SimulatedFile> storedNames = new TreeMap<>();
  private final List<NameChange> unsynced = new ArrayList<>();
  private final Set<Path> locks = new HashSet<>();
  private int openFiles;

  /** A creation, a deletion or a rename, which reaches the disk whole or not at all. */
  private record NameChange(Path from, Path to, SimulatedFile file) {
    void applyTo(Map<Path, SimulatedFile> names) {
      if (from != null) {
        names.remove(from);
      }
      if (to != null) {
        names.put(to, file);
      }
    }

    Path directory() {
      return (to == null ? from : to).getParent();
    }
  }

  /** The disk after a loss of power, which each unsynced part survives when {@code lucky}. */
  synchronized SimulatedDisk afterPowerLoss(BooleanSupplier lucky) {
    SimulatedDisk after = new SimulatedDisk();
    after.names.putAll(storedNames);
    unsynced.stream()
        .filter(change -> lucky.getAsBoolean())
        .forEach(change -> change.applyTo(after.names));
    after.names.replaceAll((path, file) -> new SimulatedFile(file.surviving(lucky)));
    after.storedNames.putAll(after.names);
    return after;
  }

  /** The disk after the process is killed: what was not synced is there, and still at risk. */
  synchronized SimulatedDisk afterKill() {
    SimulatedDisk after = new SimulatedDisk();
    Map<SimulatedFile, SimulatedFile> copies = new HashMap<>();
    names.forEach(
        (path, file) -> after.names.put(path, copies.computeIfAbsent(file, SimulatedFile::copy)));
    storedNames.forEach(
        (path, file) ->
            after.storedNames.put(path, copies.computeIfAbsent(file, SimulatedFile::copy)));
    unsynced.forEach(
        change ->
            after.unsynced.add(
                new NameChange(
                    change.from,
                    change.to,
                    copies.computeIfAbsent(change.file, SimulatedFile::copy))));
    return after;
  }

  /** A copy of every file, by path. */
  synchronized Map<Path, ByteBuffer> contents() {
    return new TreeMap<>(Maps.transformValues(names, file -> ByteBuffer.wrap(file.cached.clone())));
  }

  @SuppressWarnings("ByteBufferBackingArray") // They wrap whole arrays.
  static SimulatedDisk holding(Map<Path, ByteBuffer> contents) {
    SimulatedDisk disk = new SimulatedDisk();
    contents.forEach((path, bytes) -> disk.names.put(path, new SimulatedFile(bytes.array())));
    disk.storedNames.putAll(disk.names);
    return disk;
  }

  synchronized boolean isInUse() {
    return openFiles > 0 || !locks.isEmpty();
  }

  private void step(String action, Path path) throws IOException {
    observer.before(action + " " + path.getFileName());
  }

  private void change(NameChange change) {
    change.applyTo(names);
    unsynced.add(change);
  }

  @Override
  public void createDirectories(Path directory) {}

  @Override
  public synchronized List<String> list(Path directory) {
    return names.keySet().stream()
        .filter(path -> path.getParent().equals(directory))
        .map(path -> path.getFileName().toString())
        .toList();
  }

  @Override
  public synchronized Claim claim(Path directory, boolean exclusive) {
    return locks.add(directory) ? () -> unlock(directory) : null;
  }

  private synchronized void unlock(Path directory) {
    locks.remove(directory);
  }

  @Override
  public synchronized DiskFile read(Path file) throws IOException {
    if (!names.containsKey(file)) {
      throw new NoSuchFileException(file.toString());
    }
    openFiles++;
    return new Handle(file, names.get(file));
  }

  @Override
  public synchronized DiskFile write(Path file) throws IOException {
    if (!names.containsKey(file)) {
      step("create", file);
      change(new NameChange(null, file, new SimulatedFile(new byte[0])));
    }
    return read(file);
  }

  @Override
  public synchronized void rename(Path from, Path to) throws IOException {
    step("rename", from);
    change(new NameChange(from, to, names.get(from)));
  }

  @Override
  public synchronized void delete(Path file) throws IOException {
    if (names.containsKey(file)) {
      step("delete", file);
      change(new NameChange(file, null, names.get(file)));
    }
  }

  @Override
  public synchronized void syncDirectory(Path directory) throws IOException {
    step("sync directory", directory);
    unsynced.stream()
        .filter(change -> change.directory().equals(directory))
        .forEach(change -> change.applyTo(storedNames));
    unsynced.removeIf(change -> change.directory().equals(directory));
  }

  private final class Handle implements DiskFile {
    private final Path path;
    private final SimulatedFile file;
    private boolean closed;

    Handle(Path path, SimulatedFile file) {
      this.path = path;
      this.file = file;
    }

    @Override
    public long size() {
      return file.cached.length;
    }

    @Override
    public void read(long position, byte[] target, int offset, int length) {
      System.arraycopy(file.cached, (int) position, target, offset, length);
    }

    @Override
    public void write(long position, byte[] source, int offset, int length) throws IOException {
      synchronized (SimulatedDisk.this) {
        // A write that fails has done half of its work.
        file.write((int) position, source, offset, length / 2);
        step("write", path);
        file.write((int) position, source, offset, length);
      }
    }

    @Override
    public void truncate(long size) throws IOException {
      synchronized (SimulatedDisk.this) {
        if (size != size()) {
          step("truncate", path);
          file.resize((int) size);
        }
      }
    }

    @Override
    public void sync() throws IOException {
      synchronized (SimulatedDisk.this) {
        try {
          step("sync", path);
          file.sync();
        } finally {
          file.forgetWrites();
        }
      }
    }

    @Override
    public void close() {
      synchronized (SimulatedDisk.this) {
        openFiles -= closed ? 0 : 1;
        closed = true;
      }
    }
  }
}
