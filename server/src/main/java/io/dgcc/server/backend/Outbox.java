package io.dgcc.server.backend;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Haste;
import io.dgcc.server.host.Channels;
import io.dgcc.server.message.Replies;
import io.netty.channel.Channel;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a connection's replies in the order of its messages. While calls are in {@link Flight}, the
 * replies to later messages wait in a second buffer, where each flight has its place.
 */
public final class Outbox {
  private static final int CHUNK_BYTES = 32 << 10;
  private static final int MOST_HELD_BYTES = 1 << 20;
  private static final int MOST_FLIGHTS = 4_096;

  private record Place(Flight flight, int offset) {}

  private final Channel channel;
  private final Replies ready = new Replies();
  private final Replies held = new Replies();
  private final ArrayDeque<Place> flights = new ArrayDeque<>(2);
  private volatile @Nullable Call oldest;
  private boolean due;

  public Outbox(Channel channel) {
    this.channel = channel;
  }

  /** Where the first flight writes, or anything else when there is none. */
  public Replies front() {
    return ready;
  }

  /** Where the reply to the latest message goes. */
  public Replies back() {
    return flights.isEmpty() ? ready : held;
  }

  public int flights() {
    return flights.size();
  }

  public boolean hasFlights() {
    return !flights.isEmpty();
  }

  /** The call of the first flight. Any thread may ask. */
  @Nullable Call oldest() {
    return oldest;
  }

  public void add(Flight flight) {
    if (flights.isEmpty()) {
      oldest = flight.call();
    }
    flights.add(new Place(flight, held.size()));
  }

  /** Has the flights that can, in order, write their replies. */
  public void land() {
    while (!flights.isEmpty() && canSend() && flights.element().flight.land()) {
      int from = flights.remove().offset;
      Place next = flights.peek();
      ready.append(held, from, next == null ? held.size() : next.offset);
      oldest = next == null ? null : next.flight.call();
      due = true;
      if (next == null) {
        held.clear();
      }
    }
  }

  /**
   * Whether more may be written to the {@link #front}. A long answer is no work for an event loop.
   */
  public boolean canSend() {
    if (ready.size() >= CHUNK_BYTES) {
      Channels.send(channel, ready.take(channel.alloc()));
      Haste.check();
    }
    return channel.isWritable();
  }

  /** Whether another message or statement may be taken up. */
  public boolean hasRoom() {
    return canSend() && held.size() < MOST_HELD_BYTES && flights.size() < MOST_FLIGHTS;
  }

  /** Notes that the client waits for what has been written. */
  public void demand() {
    due |= flights.isEmpty();
  }

  /** Sends what the client waits for. */
  public void flush() {
    if (due && ready.size() > 0) {
      Channels.send(channel, ready.take(channel.alloc()));
    }
    due = false;
  }

  public void dropUnfinished() {
    ready.dropUnfinished();
    held.dropUnfinished();
  }

  /** Sends what is ready, and closes the connection. */
  public void close() {
    Channels.sendLast(channel, ready.take(channel.alloc()));
  }
}
