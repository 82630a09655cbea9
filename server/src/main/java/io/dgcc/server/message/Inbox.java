package io.dgcc.server.message;

import java.util.ArrayDeque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The messages that have come and wait for their turn. One thread uses it at a time. */
public final class Inbox implements Iterable<Message> {
  private static final int FULL_BYTES = 1 << 20;

  private final ArrayDeque<Message> messages = new ArrayDeque<>();
  private long sizeBytes;
  private long largeBytes;

  void add(Message message) {
    messages.add(message);
    sizeBytes += message.sizeBytes();
    largeBytes += message.largeBytes();
  }

  public @Nullable Message peek() {
    return messages.peek();
  }

  /** Drops the first message. */
  public void remove() {
    Message first = messages.remove();
    sizeBytes -= first.sizeBytes();
    largeBytes -= first.largeBytes();
  }

  public void moveTo(Inbox other) {
    messages.forEach(other::add);
    messages.clear();
    sizeBytes = 0;
    largeBytes = 0;
  }

  public long largeBytes() {
    return largeBytes;
  }

  /** Whether no more should be read from the client for now. */
  public boolean isFull() {
    return sizeBytes >= FULL_BYTES;
  }

  @Override
  public Iterator<Message> iterator() {
    return messages.iterator();
  }
}
