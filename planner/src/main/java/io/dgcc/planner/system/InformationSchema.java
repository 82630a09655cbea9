package io.dgcc.planner.system;

/** The tables that describe a catalogue, with the columns of H2's. */
public final class InformationSchema {
  public static final String NAME = "INFORMATION_SCHEMA";

  private InformationSchema() {}
}
