package io.dgcc.engine.call;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.value.ValueReader;
import io.dgcc.storage.value.ValueWriter;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Queued calls, on their way from their callers' cores to a worker's.
 *
 * <p>As objects, a call, its arguments and each boxed value would be cache lines of their own,
 * which the worker would have to fetch one after another. So a procedure's inputs lie here as
 * bytes, in the encoding of the log, beside flat arrays of references that the worker copies and
 * never follows. It makes each {@link Call} itself, just before it is needed. A call that is made
 * already takes a place as it is.
 *
 * <p>Callers add under the queue's monitor, and only until a worker has taken some of the calls.
 */
public final class Parcel {
  private static final int MOST_CALLS = 256;
  private static final int RECENT_ROUTES = 8;

  /** Larger values cost more to copy than to fetch. */
  private static final int LONGEST_VALUE = 512;

  /** What the calls of one procedure from one connection have in common. */
  public record Route(Caller caller, Plan plan, Program program, ZoneId zone, long timeoutNanos) {
    @SuppressWarnings("ReferenceEquality") // Comparing whole programs would cost more than a route.
    private boolean isSame(Route other) {
      return program == other.program
          && caller == other.caller
          && plan == other.plan
          && zone == other.zone
          && timeoutNanos == other.timeoutNanos;
    }
  }

  /** For each place, a {@link Call} or a {@link Route}. */
  private final Object[] heads;

  private final @Nullable Recipient[] recipients;

  /** What the callers gave, in case DDL comes first and the procedure's parameters change. */
  private final @Nullable Object[] @Nullable [] arguments;

  private final int[] starts;
  private final ValueWriter inputs;
  private final List<Route> routes = new ArrayList<>();
  private int size;
  private int taken;

  /** Makes a parcel that expects so many calls and bytes. */
  public Parcel(int calls, int bytes) {
    int capacity = Math.min(MOST_CALLS, calls);
    heads = new Object[capacity];
    recipients = new Recipient[capacity];
    arguments = new Object[capacity][];
    starts = new int[capacity];
    inputs = new ValueWriter(bytes);
  }

  /** Whether these values are worth carrying as bytes. */
  public static boolean suits(@Nullable Object[] values) {
    int length = 0;
    for (Object value : values) {
      length += lengthOf(value);
    }
    return length <= LONGEST_VALUE;
  }

  private static int lengthOf(@Nullable Object value) {
    int length = 1;
    if (value instanceof String text) {
      length = text.length();
    } else if (value instanceof byte[] bytes) {
      length = bytes.length;
    } else if (value instanceof Object[] elements) {
      for (int i = 0; i < elements.length && length <= LONGEST_VALUE; i++) {
        length += elements[i] instanceof Long ? 1 : 1 + lengthOf(elements[i]);
      }
    }
    return Math.min(length, LONGEST_VALUE + 1);
  }

  public boolean hasRoom() {
    return taken == 0 && size < heads.length;
  }

  public void add(Call call) {
    heads[size++] = call;
  }

  public void add(
      Route route, @Nullable Object[] given, @Nullable Object[] values, Recipient recipient) {
    starts[size] = inputs.length();
    for (Object value : values) {
      inputs.writeValue(value);
    }
    heads[size] = shared(route);
    arguments[size] = given;
    recipients[size++] = recipient;
  }

  private Route shared(Route route) {
    for (int i = routes.size() - 1; i >= Math.max(0, routes.size() - RECENT_ROUTES); i--) {
      if (routes.get(i).isSame(route)) {
        return routes.get(i);
      }
    }
    routes.add(route);
    return route;
  }

  public int size() {
    return size;
  }

  public int sizeBytes() {
    return inputs.length();
  }

  /** How many calls no batch has taken. */
  public int left() {
    return size - taken;
  }

  /** Gives a batch the next calls. */
  public Part take(int count) {
    taken += count;
    return new Part(this, taken - count, taken);
  }

  /** Some places of a parcel. */
  public record Part(Parcel parcel, int from, int to) {}

  /** The call at a place that has been taken. It may be asked for once. */
  public Call open(int place) {
    if (!(heads[place] instanceof Route route)) {
      return (Call) heads[place];
    }
    ValueReader reader = new ValueReader(inputs.bytes(), starts[place]);
    @Nullable Object[] values = new Object[route.program.parameters().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = reader.readValue();
    }
    return Call.queued(
        route, requireNonNull(arguments[place]), values, requireNonNull(recipients[place]));
  }
}
