package io.dgcc.engine.graph;

import io.dgcc.engine.program.BoundKeys;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.PieceTemplate;
import io.dgcc.engine.program.Workbench;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A dependency graph whose vertices are the pieces of calls, as waves.
 *
 * <p>A piece's wave is one deeper than that of every piece that it must follow:
 *
 * <ul>
 *   <li>order edges: each earlier piece, of any call, with a conflicting key;
 *   <li>logic edges: each piece of its call that may have set a variable that it reads;
 *   <li>check edges: its call's check piece.
 * </ul>
 *
 * So the pieces of a wave are independent, and running the waves in order equals running the calls
 * in order. One thread builds a graph, reading no data; after that only the cells change.
 */
public final class PieceGraph implements Graph {
  /** Sharing a smaller wave costs more than it saves. */
  private static final int SMALL_WAVE = 32;

  final List<? extends Invocation> calls;
  final Pieces pieces;
  final int valueCount;
  final int slotCount;

  /** The pieces, by wave. */
  final int[] order;

  /** Wave {@code w}, from 1, ends before {@code order[waveEnds[w]]}. */
  final int[] waveEnds;

  /** Builds the graph of calls whose programs all have a {@link Program#chopping}. */
  public PieceGraph(List<? extends Invocation> calls, int expectedPieces) {
    this.calls = calls;
    int values = 0;
    int slots = 0;
    for (Invocation call : calls) {
      values = Math.max(values, call.program().valueCount());
      slots = Math.max(slots, call.program().slotCount());
    }
    valueCount = values;
    slotCount = slots;
    pieces = new Pieces(calls.size(), expectedPieces);
    Binder binder = new Binder(pieces, valueCount);
    for (int call = 0; call < calls.size(); call++) {
      binder.bind(call, calls.get(call));
    }
    int[] waves = new int[pieces.size];
    waveEnds = new int[assignWaves(waves) + 1];
    order = new int[pieces.size];
    sortByWave(waves);
  }

  /** Returns the deepest wave. */
  private int assignWaves(int[] waves) {
    BoundKeys keys = pieces.keys;
    DominatingSets sets = new DominatingSets(keys);
    int[] cellWaves = new int[pieces.cells.size];
    int[] cellLists = pieces.cellLists.items;
    int deepest = 0;
    for (int piece = 0; piece < pieces.size; piece++) {
      int after = 0;
      int keyEnd = pieces.keyStarts[piece + 1];
      for (int key = pieces.keyStarts[piece]; key < keyEnd; key++) {
        after = Math.max(after, sets.deepestConflict(key));
      }
      PieceTemplate template = pieces.templates[piece];
      if (template != null) {
        int check = pieces.checks[pieces.calls[piece]];
        after = Math.max(after, check < 0 ? 0 : waves[check]);
        int listed = pieces.cellStarts[piece];
        for (int i = 0; i < template.inputs().length; i++) {
          after = Math.max(after, cellWaves[cellLists[listed++]]);
        }
        for (int i = 0; i < template.outputs().length; i++) {
          int cell = cellLists[listed] + i;
          cellWaves[cell] = Math.max(after + 1, cellWaves[pieces.cells.link(cell)]);
        }
      }
      waves[piece] = after + 1;
      deepest = Math.max(deepest, after + 1);
      for (int key = pieces.keyStarts[piece]; key < keyEnd; key++) {
        sets.add(key, after + 1);
      }
    }
    return deepest;
  }

  private void sortByWave(int[] waves) {
    for (int wave : waves) {
      waveEnds[wave]++;
    }
    int start = 0;
    for (int wave = 1; wave < waveEnds.length; wave++) {
      int width = waveEnds[wave];
      waveEnds[wave] = start;
      start += width;
    }
    for (int piece = 0; piece < waves.length; piece++) {
      order[waveEnds[waves[piece]]++] = piece;
    }
  }

  @Override
  public Run start(Workbench[] benches, boolean sharesAll) {
    return new WaveRun(this, benches, sharesAll ? 2 : SMALL_WAVE);
  }

  @Override
  public int widestWave() {
    return IntStream.rangeClosed(1, depth()).map(this::width).max().orElse(0);
  }

  @Override
  public int pieceCount() {
    return pieces.size;
  }

  @Override
  public int depth() {
    return waveEnds.length - 1;
  }

  /** The number of pieces in a wave, counted from 1. */
  public int width(int wave) {
    return waveEnds[wave] - waveEnds[wave - 1];
  }
}
