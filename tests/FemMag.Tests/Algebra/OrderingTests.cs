using FemMag.Algebra;
using FemMag.Foundation;

namespace FemMag.Tests.Algebra;

public sealed class OrderingTests
{
    private static SymbolicFactor Grid(int side, Func<double, double, Vec2>? place = null)
    {
        var system = new TestSystem(1);
        system.AddGrid(side, side, place);
        return system.Analyse();
    }

    [Fact]
    public void A_grid_costs_no_more_than_the_textbook_dissection()
    {
        // George's dissection of a k by k grid takes 829/84·k³ multiply-adds, and a complex one is eight operations.
        const int Side = 200;
        Assert.InRange(Grid(Side).Flops, 1, 8 * 829.0 / 84 * Math.Pow(Side, 3));
    }

    [Fact]
    public void Grading_turning_or_moving_a_mesh_barely_changes_its_factor()
    {
        long plain = Grid(120).FactorEntries;
        Func<double, double, Vec2>[] maps =
        [
            (u, v) => new Vec2(Math.Pow(1e4, u), Math.Pow(1e4, v)),
            (u, v) => new Vec2(u, v).Turned(Vec2.FromAngle(0.4)),
            (u, v) => new Vec2(1e6 + 1e-3 * u, 1e-3 * v),
            (u, v) => Vec2.FromAngle(6 * u) * Math.Exp(6 * v),
        ];

        // The graph is the same, so the best order is too; a banded order would store three times as much.
        Assert.All(maps, map => Assert.InRange(Grid(120, map).FactorEntries, 0, 1.25 * plain));
    }

    [Fact]
    public void Trailing_unknowns_come_last_in_their_own_order()
    {
        var system = new TestSystem(2);
        system.AddGrid(50, 50);
        system.AddWinding(1);
        system.AddWinding(0);
        system.AddWinding(2);
        int[] order = system.Analyse().Order;
        Assert.Equal([2500, 2501, 2502], order[^3..]);
        Assert.Equal(Enumerable.Range(0, system.Size), order.Order());
    }

    [Fact]
    public void A_pattern_with_an_entry_above_the_diagonal_is_refused() => Assert.Throws<ArgumentException>(
        () => SymbolicFactor.Analyse(new SymmetricPattern([0, 1, 3], [0, 0, 1]), new Vec2[2], 0));
}
