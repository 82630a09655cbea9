package io.dgcc.planner.chop;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Usage;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.key.Freedom;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.BindStep;
import io.dgcc.engine.program.Chopping;
import io.dgcc.engine.program.Compilable;
import io.dgcc.engine.program.KeyTemplate;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.PieceTemplate;
import io.dgcc.engine.result.Rows;
import io.dgcc.engine.routine.Flow;
import io.dgcc.storage.schema.Sequence;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Cuts one program into pieces, for any place of its commit point. */
public final class Chopper {
  /** A statement with more keys than this, such as a long VALUES list, declares whole tables. */
  private static final int MOST_KEYS = 256;

  /** A longer body is sliced only once, so that planning it takes no time that grows faster. */
  private static final int MOST_SLICED_STATEMENTS = 64;

  private final Node root;
  private final BitSet live;
  private final List<Access> widest;

  /** How many top-level statements there are up to the last that can SIGNAL. */
  private final int lastCheck;

  private final int commitPoint;

  /** The checks that lie past the commit point. */
  private final @Nullable Slice forecast;

  /** The part that a piece plays in its call. */
  enum Role {
    WHOLE,
    LATE_READER,
    FORECAST,
    CHECK,
    ONCE,
    REPEATED
  }

  /** A piece template as EXPLAIN shows it. */
  record Piece(
      Facts facts,
      List<Node.KeyUse> uses,
      BitSet inputs,
      BitSet outputs,
      Role role,
      @Nullable Sequence reserved) {}

  /**
   * Analyses a body, which is a series. Its parameters are at the places from the hidden ones on.
   */
  public Chopper(Step body, List<Parameter> parameters) {
    BitSet known = new BitSet();
    known.set(Frame.HIDDEN_VALUES, Frame.HIDDEN_VALUES + parameters.size());
    root = Knowledge.analyse(body, known);
    live = (BitSet) body.facts().reads.clone();
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).out()) {
        live.set(Frame.HIDDEN_VALUES + i);
      }
    }
    widest = bounded(EntryKeys.of(body, parameters));

    lastCheck = afterLastSignal(statements().size());
    commitPoint = firstCommitPoint();
    forecast = commitPoint < lastCheck ? sliceFrom(commitPoint) : null;
  }

  /** Keys that cover any call, over the values that its parameters have at the start. */
  public List<Access> widest() {
    return widest;
  }

  public Chopping chopping() {
    Action checks = forecast == null ? null : forecast.action();
    return new Chopping(
        new Chopping.Analysis(
            commitPoint,
            Iterables.indexOf(
                statements(), node -> node.step().facts().writes.get(Frame.COUNTER_DRAWS)),
            point -> cut(point, point < lastCheck ? checks : null, new ArrayList<>()),
            root.keys(),
            keysOf(widest),
            readsWidely(),
            new Usage(root.step().facts().reads, root.step().facts().writes, new BitSet())));
  }

  /** The pieces at the first commit point, one row for each key. */
  public Rows explain(IntFunction<String> variableNames) {
    List<Piece> pieces = new ArrayList<>();
    if (cut(commitPoint, null, pieces) == null) {
      Role role = readsWidely() ? Role.LATE_READER : Role.WHOLE;
      pieces =
          List.of(
              new Piece(root.step().facts(), root.uses(), new BitSet(), new BitSet(), role, null));
    } else if (forecast != null) {
      Set<Access> read = Sets.newIdentityHashSet();
      read.addAll(forecast.facts.accesses);
      List<Node.KeyUse> uses =
          root.uses().stream().filter(use -> read.contains(use.declared())).toList();
      pieces.add(
          0, new Piece(forecast.facts, uses, new BitSet(), new BitSet(), Role.FORECAST, null));
    }
    return new PieceTable(pieces, variableNames).rows();
  }

  private List<Node> statements() {
    return root.parts().get(0);
  }

  private int afterLastSignal(int end) {
    int point = end;
    while (point > 0 && !statements().get(point - 1).step().facts().signals) {
      point--;
    }
    return point;
  }

  /**
   * Checks that come before any write cost nothing where they are. The later ones move first if
   * they can, and else the commit point follows them.
   */
  private int firstCommitPoint() {
    for (int point = 0; point < lastCheck; point = afterNextSignal(point)) {
      boolean holdsUpWrite =
          statements().subList(point, afterNextSignal(point)).stream().anyMatch(Chopper::writes);
      if (holdsUpWrite && root.split() != null && sliceFrom(point).mayMoveFirst()) {
        return point;
      } else if (holdsUpWrite && statements().size() > MOST_SLICED_STATEMENTS) {
        break;
      }
    }
    return lastCheck;
  }

  private int afterNextSignal(int from) {
    int point = from;
    while (!statements().get(point).step().facts().signals) {
      point++;
    }
    return point + 1;
  }

  private Slice sliceFrom(int point) {
    return new Slice(statements().subList(0, lastCheck).stream().map(Node::step).toList(), point);
  }

  private static boolean writes(Node node) {
    return node.uses().stream().anyMatch(use -> use.bound().writes() != 0);
  }

  /** Such a call stays whole, so that it can run after the writers instead of between them. */
  private boolean readsWidely() {
    return !writes(root) && root.uses().stream().anyMatch(use -> use.bound().isWide());
  }

  private Chopping.@Nullable Cut cut(int commitPoint, @Nullable Action checks, List<Piece> pieces) {
    List<Node> statements = statements();
    if (root.split() != null && !readsWidely()) {
      // The check piece also takes what follows it without keys, but no assignment before it that
      // binding can do.
      int start = 0;
      while (start < commitPoint && !statements.get(start).hasWork()) {
        start++;
      }
      List<BindStep> steps = new ArrayList<>();
      statements.subList(0, start).forEach(node -> steps.add(node.keys()));
      boolean checked = start < commitPoint;
      Cutter cutter = new Cutter(pieces);
      if (checked) {
        steps.add(cutter.piece(statements.subList(start, commitPoint), commitPoint - 1, true));
      }
      steps.addAll(cutter.cut(statements.subList(commitPoint, statements.size()), commitPoint, 1));
      if (pieces.size() > 1 || pieces.stream().anyMatch(piece -> piece.role == Role.REPEATED)) {
        return new Chopping.Cut(root.split().apply(steps), checked, checks);
      }
    }
    return null;
  }

  private final class Cutter {
    private final List<Piece> pieces;
    private int loops;

    Cutter(List<Piece> pieces) {
      this.pieces = pieces;
    }

    /**
     * Cuts a series whose first node is in that top-level statement, and the next {@code stride}
     * on.
     */
    List<BindStep> cut(List<Node> nodes, int statement, int stride) {
      List<BindStep> steps = new ArrayList<>();
      for (int from = 0, to; from < nodes.size(); from = to) {
        Node first = nodes.get(from);
        to = from + 1;
        if (isOnePiece(first)) {
          Node keyed = first;
          while (to < nodes.size() && isOnePiece(nodes.get(to)) && joins(keyed, nodes.get(to))) {
            keyed = keyed.uses().isEmpty() ? nodes.get(to) : keyed;
            to++;
          }
          steps.add(piece(nodes.subList(from, to), statement + stride * (to - 1), false));
        } else {
          steps.add(split(first, statement + stride * from));
        }
      }
      return steps;
    }

    private BindStep split(Node node, int statement) {
      int loop = node.step().shape() instanceof Step.Loop ? 1 : 0;
      loops += loop;
      List<BindStep> cuts = new ArrayList<>();
      node.parts().forEach(part -> cuts.addAll(cut(part, statement, 0)));
      loops -= loop;
      return requireNonNull(node.split()).apply(cuts);
    }

    BindStep piece(List<Node> nodes, int statement, boolean check) {
      Facts facts = new Facts();
      nodes.forEach(node -> facts.add(node.step().facts()));
      // A jump may skip the assignment that would have made a variable known again.
      BitSet computed =
          facts.jumps.isEmpty() ? nodes.get(nodes.size() - 1).knownAfter() : new BitSet();
      BitSet outputs = Needs.without(facts.writes, computed);
      outputs.and(live);
      List<Node.KeyUse> uses = nodes.stream().flatMap(node -> node.uses().stream()).toList();
      Sequence reserved = check || !facts.jumps.isEmpty() ? null : reserved(nodes, uses);
      pieces.add(
          new Piece(
              facts,
              uses,
              facts.reads,
              outputs,
              check ? Role.CHECK : loops > 0 ? Role.REPEATED : Role.ONCE,
              reserved));
      Action[] actions = nodes.stream().map(node -> node.step().asPart()).toArray(Action[]::new);
      BindStep[] keys = nodes.stream().map(Node::keys).toArray(BindStep[]::new);
      return new BindStep.Piece(
          new PieceTemplate(
              Compilable.whole(
                  new Flow.Series(Flow.NO_LABEL, actions),
                  new Usage(facts.reads, facts.writes, outputs)),
              facts.reads.stream().toArray(),
              outputs.stream().toArray(),
              keys.length == 1 ? keys[0] : new BindStep.Series(Flow.NO_LABEL, keys),
              statement,
              reserved));
    }
  }

  /** The counter of a piece's only draw, if that is in a statement which is sure to run. */
  private static @Nullable Sequence reserved(List<Node> nodes, List<Node.KeyUse> uses) {
    for (Node node : nodes) {
      for (Node.KeyUse use :
          node.step().shape() instanceof Step.Leaf ? node.uses() : List.<Node.KeyUse>of()) {
        if (use.bound().freedom() instanceof Freedom.Draws draws
            && uses.stream()
                    .filter(other -> other.bound().resource() == use.bound().resource())
                    .count()
                == 1) {
          return draws.counter();
        }
      }
    }
    return null;
  }

  private static boolean isOnePiece(Node node) {
    return node.split() == null
        || (node.hasWork() && node.uses().isEmpty() && node.step().facts().jumps.isEmpty());
  }

  /** Splitting buys nothing where one side has no keys, or both seem to have the same. */
  private static boolean joins(Node first, Node second) {
    return first.uses().isEmpty()
        || second.uses().isEmpty()
        || outline(first).equals(outline(second));
  }

  private static Set<List<Object>> outline(Node node) {
    Set<List<Object>> keys = new HashSet<>();
    node.uses().forEach(use -> keys.add(use.outline()));
    return keys;
  }

  static BindStep.Keys keysOf(List<Access> accesses) {
    return new BindStep.Keys(
        bounded(accesses).stream().map(KeyTemplate::new).toArray(KeyTemplate[]::new));
  }

  /** The accesses, with those that have the very same prefix as one; all wide if they are many. */
  private static List<Access> bounded(List<Access> accesses) {
    Map<List<Object>, Access> merged = new LinkedHashMap<>();
    for (Access access : accesses) {
      Access kept = accesses.size() > MOST_KEYS ? access.widened(0) : access;
      merged.merge(List.of(kept.resource(), kept.prefix()), kept, Access::plus);
    }
    return List.copyOf(merged.values());
  }
}
