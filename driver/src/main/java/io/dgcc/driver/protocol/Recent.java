package io.dgcc.driver.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * A table of things that were sent lately, so that a byte or two can name them again. A reference
 * is a place and whether the thing follows, to take that place.
 */
public final class Recent {
  private Recent() {}

  /** The side that chooses the places. */
  public static final class Sent<T> {
    private final Map<T, Integer> places;
    private final List<T> things = new ArrayList<>();
    private final int capacity;
    private final BiConsumer<Encoder, T> writer;
    private int next;

    /** Makes a table whose empty map decides which things are the same. */
    public Sent(Map<T, Integer> places, int capacity, BiConsumer<Encoder, T> writer) {
      this.places = places;
      this.capacity = capacity;
      this.writer = writer;
    }

    public void write(Encoder out, T thing) {
      Integer known = places.get(thing);
      if (known != null) {
        out.number(2L * known);
        return;
      }
      if (next == things.size()) {
        things.add(thing);
      } else {
        places.remove(things.set(next, thing));
      }
      places.put(thing, next);
      out.number(2L * next + 1);
      next = (next + 1) % capacity;
      writer.accept(out, thing);
    }

    /** Starts afresh, as it must when something that it wrote is not sent. */
    public void forget() {
      places.clear();
      things.clear();
      next = 0;
    }
  }

  /** The side that is told. */
  public static final class Received<T> {
    private final List<T> things = new ArrayList<>();
    private final int capacity;
    private final Function<Decoder, T> reader;

    public Received(int capacity, Function<Decoder, T> reader) {
      this.capacity = capacity;
      this.reader = reader;
    }

    public T read(Decoder in) {
      int reference = in.size();
      int place = reference / 2;
      boolean follows = reference % 2 == 1;
      if (place >= capacity || place >= things.size() + (follows ? 1 : 0)) {
        throw Protocol.violation("it names something that was never sent");
      } else if (place == things.size()) {
        things.add(reader.apply(in));
      } else if (follows) {
        things.set(place, reader.apply(in));
      }
      return things.get(place);
    }
  }
}
