package io.dgcc.storage.row;

/**
 * A base for an object that one worker writes all the time. The collector packs like objects side
 * by side, and two workers' would then pass one cache line back and forth.
 */
@SuppressWarnings("unused")
public abstract class Padded {
  // The int fills the gap after the header, which a subclass's field would otherwise take.
  private int gap;
  private long pad0;
  private long pad1;
  private long pad2;
  private long pad3;
  private long pad4;
  private long pad5;
  private long pad6;
  private long pad7;
}
