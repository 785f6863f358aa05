"""What a change costs: quickly for the robots that it touches, and then in full if need be."""

from math import inf

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import checkpoint, commit, put, undo
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.totes.annealer.simulation import simulate
from lto.problems.totes.annealer.state import ALONE, JOIN, Chain, Prices, head_of, put_after
from lto.problems.totes.annealer.trips import OVERLOADED, finish, reach_the_inlet, set_out, unload


@kernel
def cost(chain: Chain, prices: Prices) -> float:
    state, latest, finishes, driving, overtime, squares = chain.state, 0, 0, 0, 0, 0
    target_s = int(prices.target_s)
    for robot in range(len(state.robot_finish_s)):
        finish_s = state.robot_finish_s[robot]
        latest, finishes = max(latest, finish_s), finishes + finish_s
        driving += state.robot_driving_s[robot]
        overtime_s = max(0, finish_s - target_s)
        overtime, squares = overtime + overtime_s, squares + overtime_s * overtime_s
    steering = prices.finish * finishes + prices.driving * driving + prices.overtime * overtime
    return prices.makespan * latest + steering + prices.overtime_squared * squares


@kernel
def estimate(chain: Chain, prices: Prices) -> float:
    """As if totes didn't hinder each other more than now. It is exact unless the chain is stale."""
    changed, at = chain.changed, 0
    while at < changed.size[0] and _retime(chain, changed.items[at]):
        at += 1
    is_possible = at == changed.size[0]
    clear(changed)
    return cost(chain, prices) if is_possible else inf


@kernel
def judge(chain: Chain, prices: Prices, most: float) -> float:
    """The true cost, if the estimate is at most so much."""
    found = estimate(chain, prices)
    is_stale, chain.is_stale[0] = chain.is_stale[0], False
    if found > most or found == inf:
        return inf
    if is_stale:
        return cost(chain, prices) if simulate(chain) else inf
    return found


@kernel
def settle(chain: Chain, accepted: bool) -> None:
    """Ends a step."""
    clear(chain.changed)
    chain.is_stale[0] = False
    if not accepted:
        undo(chain.journal, 0)
        return
    commit(chain.journal)
    makespan, driving_s = int(cost(chain, Prices(1.0, 0.0, 0.0, 0.0, 0.0, 0.0))), 0
    for robot in range(len(chain.state.robot_driving_s)):
        driving_s += chain.state.robot_driving_s[robot]
    if (makespan, driving_s) < (chain.best_makespan[0], chain.best_driving_s[0]):
        chain.best_makespan[0], chain.best_driving_s[0] = makespan, driving_s
        for at in range(len(chain.best)):
            chain.best[at] = chain.journal.memory[at]


@kernel
def insert_cheaply(chain: Chain, task: int, robot: int, prices: Prices) -> float:
    """Puts a task where its estimate is lowest in a route, and returns that estimate."""
    estimate(chain, prices)
    start, node = checkpoint(chain.journal), head_of(chain, robot)
    best, best_node, best_way = inf, node, ALONE
    while node != NONE:
        following = chain.state.node_next[node]
        is_between_trips = following == NONE or chain.state.task_opens[following]
        for way in range(ALONE + 1 if is_between_trips else JOIN + 1):
            put_after(chain, node, task, way)
            found = estimate(chain, prices)
            undo(chain.journal, start)
            if found < best:
                best, best_node, best_way = found, node, way
        node = following
    put_after(chain, best_node, task, best_way)
    return best


@inlined
def _retime(chain: Chain, robot: int) -> bool:
    chain.scratch.passes[0] += 1
    set_out(chain, robot)
    while chain.scratch.robot_task[robot] != NONE:
        fetched = reach_the_inlet(chain, robot)
        if fetched == OVERLOADED:
            return False
        for turn in range(fetched):
            tote = unload(chain, robot, turn)
            if chain.scratch.tote_loaded_in[tote] == chain.scratch.passes[0]:
                return False
            _shift(chain, tote, chain.scratch.robot_clock_s[robot])
    finish(chain, robot)
    return True


@inlined
def _shift(chain: Chain, tote: int, unloaded_s: int) -> None:
    """A tote that is held now enters no earlier for coming earlier."""
    state, journal, entry_s = chain.state, chain.journal, chain.state.tote_entry_s[tote]
    if unloaded_s == state.tote_unloaded_s[tote]:
        return
    is_held, chain.is_stale[0] = entry_s > state.tote_unloaded_s[tote], True
    delay_s = max(0, unloaded_s - entry_s) if is_held else unloaded_s - entry_s
    put(journal, state.tote_unloaded_s, tote, unloaded_s)
    if delay_s:
        put(journal, state.tote_entry_s, tote, entry_s + delay_s)
        put(journal, state.tote_ready_s, tote, state.tote_ready_s[tote] + delay_s)
        if state.node_robot[2 * tote + 1] != NONE:
            include(chain.changed, state.node_robot[2 * tote + 1])
