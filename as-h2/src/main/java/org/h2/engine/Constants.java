package org.h2.engine;

/** The version of H2 whose SQL dgcc speaks. Older libraries read it by reflection. */
public final class Constants {
  public static final int VERSION_MAJOR = 2;
  public static final int VERSION_MINOR = 5;
  public static final int BUILD_ID = 252;
  public static final String BUILD_DATE = "2026-09-23";
  public static final String VERSION = VERSION_MAJOR + "." + VERSION_MINOR + "." + BUILD_ID;
  public static final String FULL_VERSION = VERSION + " (" + BUILD_DATE + ")";
  public static final String START_URL = "jdbc:h2:";

  private Constants() {}
}
