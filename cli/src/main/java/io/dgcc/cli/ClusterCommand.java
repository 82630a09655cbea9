package io.dgcc.cli;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.cli.output.Format;
import io.dgcc.cluster.group.Group;
import io.dgcc.cluster.group.Membership;
import io.dgcc.cluster.group.Peers;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.session.monitor.Member;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "cluster",
    description = "Shows or changes a cluster's members.",
    footer = {
      "%nActions, each of which ends by showing the members:",
      "  status               fails if the cluster has no leader",
      "  add NAME=HOST:PORT   makes a node that has been started a member",
      "  remove NAME          makes it none; it then stops",
      "  transfer NAME        makes a member the leader"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ClusterCommand implements Callable<Integer> {
  private enum Action {
    STATUS,
    ADD,
    REMOVE,
    TRANSFER
  }

  @ParentCommand private Main main;

  @Parameters(index = "0", paramLabel = "ACTION", description = "See below.")
  private Action action;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "NODE",
      description = "The node that it is about.")
  private String node = "";

  @Mixin private ClusterOptions cluster;

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      description = "How long a change is tried again, as during an election (15).")
  private int waitSeconds = 15;

  @Option(names = "--format", paramLabel = "NAME", description = "table, csv or json.")
  private Format format = Format.TABLE;

  @Override
  public Integer call() throws IOException {
    if (node.isEmpty() != (action == Action.STATUS)) {
      throw SqlState.INVALID_VALUE.error(
          Ascii.toLowerCase(action.name())
              + (node.isEmpty() ? " needs a node" : " takes no node")
              + "; see 'dgcc cluster --help'");
    }
    List<Group.Standing> members;
    try {
      members = act();
    } catch (IOException e) {
      throw SqlState.CANNOT_CONNECT.error(ClusterOptions.describe(e), e);
    }
    format.print(table(members), main.streams.out());
    main.streams.out().flush();
    if (action == Action.STATUS
        && members.stream().noneMatch(each -> each.member().role().equals("LEADER"))) {
      throw SqlState.NOT_LEADER.error(
          "The cluster has no leader; a majority of its nodes must be up");
    }
    return 0;
  }

  private List<Group.Standing> act() throws IOException {
    Peers added = action == Action.ADD ? ClusterOptions.peers(node) : null;
    Group group = Group.reach(cluster.peers(), cluster.key());
    Membership membership = new Membership(group, Duration.ofSeconds(waitSeconds));
    if (added != null) {
      membership.add(added);
    } else if (action == Action.REMOVE) {
      membership.remove(node);
    } else if (action == Action.TRANSFER) {
      membership.transfer(node);
    }
    return group.status();
  }

  private static Rows table(List<Group.Standing> members) {
    return new Rows(
        ImmutableList.of(
            ResultColumn.of("NODE", DataType.VARCHAR),
            ResultColumn.of("ADDRESS", DataType.VARCHAR),
            ResultColumn.of("ROLE", DataType.VARCHAR),
            ResultColumn.of("TERM", DataType.BIGINT),
            ResultColumn.of("COMMITTED", DataType.BIGINT),
            ResultColumn.of("BEHIND", DataType.BIGINT),
            ResultColumn.of("SEMANTICS", DataType.BIGINT),
            ResultColumn.of("RELEASE", DataType.VARCHAR)),
        Lists.transform(members, ClusterCommand::row));
  }

  private static @Nullable Object[] row(Group.Standing standing) {
    Member member = standing.member();
    Integer semantics = standing.semantics();
    return new @Nullable Object[] {
      member.node(),
      member.address(),
      member.role(),
      member.role().equals(Group.DOWN) ? null : member.term(),
      member.committed() < 0 ? null : member.committed(),
      member.committed() < 0 ? null : member.behind(),
      semantics == null ? null : semantics.longValue(),
      standing.release()
    };
  }
}
