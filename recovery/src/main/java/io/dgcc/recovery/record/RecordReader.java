package io.dgcc.recovery.record;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.journal.Origin;
import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.file.FrameSource;
import io.dgcc.recovery.file.Place;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.ChangeList;
import io.dgcc.storage.table.RowChange;
import io.dgcc.storage.value.ValueReader;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRulesException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes one record from its fragments. */
public final class RecordReader {
  private static final long[] NO_DRAWS = {};

  private final Place place;
  private final List<QualifiedName> names = new ArrayList<>();
  private final List<Zone> zones = new ArrayList<>();
  private final List<List<RowChange>> filled = new ArrayList<>();
  private final List<Entry> entries = new ArrayList<>();
  private final Map<CounterName, Sequence.Position> counters = new LinkedHashMap<>();
  private @Nullable List<RowChange> changes;
  private Semantics semantics = Semantics.CURRENT;
  private List<String> path = List.of();
  private long digest;
  private long number;
  private long nowMicros;
  private long seed;

  /** A zone that this JDK lacks stops only the commands that turn out to need it. */
  private record Zone(ZoneId id, @Nullable String missing) {
    static Zone named(String name) {
      try {
        return new Zone(ZoneId.of(name), null);
      } catch (ZoneRulesException unknown) {
        return new Zone(ZoneOffset.UTC, name);
      }
    }
  }

  private RecordReader(Place place) {
    this.place = place;
  }

  public static boolean isFragment(Frame frame) {
    return frame.kind() == Frame.PART || frame.kind() == Frame.RECORD;
  }

  /** The record that starts with {@code first}, or null if the frames stop before its end. */
  public static @Nullable LogRecord read(Frame first, FrameSource rest) throws IOException {
    RecordReader reader = new RecordReader(first.place());
    for (Frame frame = first; frame != null; frame = rest.next()) {
      if (!isFragment(frame)) {
        throw frame
            .place()
            .damaged("a frame of kind " + frame.kind() + " stands in the place of a record");
      }
      reader.readFragment(frame);
      if (frame.kind() == Frame.RECORD) {
        return new LogRecord(reader.entries, reader.counters, reader.digest, reader.semantics);
      }
    }
    return null;
  }

  private void readFragment(Frame frame) {
    frame.decode(
        in -> {
          if (frame.place().offset() == place.offset()) {
            long version = in.readNumber();
            if (version > Semantics.CURRENT.number()) {
              throw place.tooNew("semantics", version, Semantics.CURRENT.number());
            }
            semantics = Semantics.of(version);
            digest = in.readFixed();
          }
          while (in.position() < frame.payload().length) {
            readItem(in);
          }
        });
  }

  private void readItem(ValueReader in) {
    int item = in.readByte();
    switch (item) {
      case Item.CALL -> readCommand(new Origin.Routine(readName(in)), false, in);
      case Item.DEFINITION, Item.DEFINITION_WITH_ROWS ->
          readCommand(
              new Origin.Definition(in.readText(), in.readText(), path),
              item == Item.DEFINITION_WITH_ROWS,
              in);
      case Item.SEARCH_PATH ->
          path = Arrays.stream(readValues(in)).map(String.class::cast).toList();
      case Item.FILLED_TABLE -> {
        changes = new ChangeList();
        filled.add(changes);
      }
      case Item.CHANGES -> {
        changes = new ChangeList();
        entries.add(new Entry.Changes(changes));
      }
      case Item.INSERT -> add(new RowChange.Insert(readName(in), readValues(in)));
      case Item.UPDATE ->
          add(new RowChange.Update(readName(in), readValues(in), in.readInt(), in.readValue()));
      case Item.DELETE -> add(new RowChange.Delete(readName(in), readValues(in)));
      case Item.COUNTER ->
          counters.put(
              new CounterName(readName(in), (String) in.readValue()),
              new Sequence.Position(in.readNumber(), in.readByte() != 0));
      default -> throw new IllegalArgumentException("unknown item " + item);
    }
  }

  private void add(RowChange change) {
    requireNonNull(changes, "a row change outside a list of changes").add(change);
  }

  private void readCommand(Origin origin, boolean withRows, ValueReader in) {
    @Nullable Object[] arguments = readValues(in);
    number += in.readNumber();
    nowMicros += in.readNumber();
    seed += in.readNumber();
    int zone = in.readInt();
    if (zone == zones.size()) {
      zones.add(Zone.named(in.readText()));
    }
    int count = in.readInt();
    long[] draws = count == 0 ? NO_DRAWS : new long[count];
    for (int i = 0; i < count; i++) {
      draws[i] = in.readNumber();
    }
    entries.add(
        new Entry.Command(
            origin,
            arguments,
            number,
            nowMicros,
            zones.get(zone).id,
            seed,
            draws,
            zones.get(zone).missing,
            withRows ? filled : null));
  }

  private QualifiedName readName(ValueReader in) {
    int name = in.readInt();
    if (name == names.size()) {
      names.add(new QualifiedName(in.readText(), in.readText()));
    }
    return names.get(name);
  }

  private static @Nullable Object[] readValues(ValueReader in) {
    @Nullable Object[] values = new Object[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readValue();
    }
    return values;
  }
}
