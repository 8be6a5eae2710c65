using System.Numerics;
using FemMag.Algebra;
using FemMag.Algebra.Dense;
using FemMag.Foundation;

namespace FemMag.Tests.Algebra;

public sealed class SparseLdltTests
{
    // Round-off times a condition number of a few thousand.
    private const double RoundOff = 1e-10;

    private static void AssertSolvesUnpivoted(TestSystem system, InstructionSet? instructions = null)
    {
        SparseLdlt factor = system.Factor(instructions);
        Assert.False(factor.IsPivoted);
        Assert.InRange(system.Error(factor), 0, RoundOff);
    }

    /// <summary>Two rings joined by a dense band, with windings: every kind of front, some of several panels.</summary>
    private static TestSystem Machine(bool real, int around = 150)
    {
        var system = new TestSystem(1, real);
        int rotor = system.AddGrid(around, 20, (u, v) => Vec2.FromAngle(2 * Math.PI * u) * (1 + v));
        int stator = system.AddGrid(around, 30, (u, v) => Vec2.FromAngle(2 * Math.PI * u) * (2 + v));
        for (int i = 0; i < 2 * around; i++)
        {
            for (int j = 0; j < i; j++)
            {
                system.Link(stator - around + i, stator - around + j);
            }
        }

        for (int ring = 0; ring < 50; ring++)
        {
            system.Link(rotor + ring * around, rotor + ring * around + around - 1);
        }

        system.AddWinding(0.3);
        system.AddWinding(0);
        return system;
    }

    [SkippableTheory]
    [InlineData("Portable", false)]
    [InlineData("Portable", true)]
    [InlineData("Avx2", false)]
    [InlineData("Avx2", true)]
    [InlineData("Avx512", false)]
    [InlineData("Avx512", true)]
    public void Every_kernel_recovers_a_known_solution(string name, bool real)
    {
        InstructionSet instructions = Enum.Parse<InstructionSet>(name);
        Skip.If(instructions > Kernels.Widest, $"this processor has no {name}");
        TestSystem system = Machine(real, 75);
        AssertSolvesUnpivoted(system, instructions);
        Assert.Equal(real, system.Factor(instructions).IsReal);
    }

    [Fact]
    public void It_agrees_with_the_pivoting_LU()
    {
        var system = new TestSystem(2);
        system.AddGrid(40, 35);
        system.AddWinding(1);
        Complex[] ours = system.RandomVector(), theirs = [.. ours];
        system.Factor().Solve(ours);
        new PivotedLu(system.Pattern, system.Values).Solve(theirs);
        Assert.All(ours.Zip(theirs), pair => Assert.InRange((pair.First - pair.Second).Magnitude, 0, RoundOff));
    }

    [Fact]
    public void Any_graph_is_solved_whatever_its_positions()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var system = new TestSystem(seed, real: seed % 3 == 0);
            int size = seed < 30 ? seed : random.Next(seed % 50 == 0 ? 3000 : 250);
            for (int i = 0; i < size; i++)
            {
                system.AddUnknown((seed % 7) switch
                {
                    0 => new Vec2(1, 1),
                    1 => new Vec2(random.Next(3), 0),
                    2 => new Vec2(Math.Pow(10, random.Next(-300, 300)), i % 9 == 0 ? double.NaN : -i),
                    _ => new Vec2(random.NextDouble(), random.NextDouble()),
                }, 1);
            }

            for (int links = size < 2 ? 0 : random.Next(size * (seed % 5) + 1); links > 0; links--)
            {
                int i = random.Next(size);
                system.Link(i, (i + random.Next(1, size)) % size);
            }

            for (int windings = seed % 4; windings > 0; windings--)
            {
                system.AddWinding(1);
            }

            AssertSolvesUnpivoted(system);
        }
    }

    [Fact]
    public void Results_are_the_same_to_the_bit_on_one_thread_and_on_several()
    {
        TestSystem system = Machine(real: false);
        Complex[] load = system.RandomVector();
        Complex[] Solve()
        {
            Complex[] x = [.. load];
            system.Factor().Solve(x);
            return x;
        }

        // Work inside other work is serial.
        var serial = new Complex[2][];
        Workers.For(2, i => serial[i] = Solve());
        Assert.Equal(serial[0], Solve());
        Assert.Equal(serial[0], serial[1]);
    }

    [Fact]
    public void A_factor_is_reused_for_real_and_complex_values_without_new_storage()
    {
        var complex = new TestSystem(3);
        complex.AddGrid(60, 60);
        Complex[] complexValues = complex.Values, realValues = [.. complexValues.Select(value => new Complex(value.Real, 0))];
        SparseLdlt factor = complex.Factor();
        var allocated = new long[2];
        Workers.For(2, i =>
        {
            if (i == 0)
            {
                factor.Factor(complexValues);
                long before = GC.GetAllocatedBytesForCurrentThread();
                factor.Factor(realValues);
                factor.Factor(complexValues);
                allocated[0] = GC.GetAllocatedBytesForCurrentThread() - before;
            }
        });

        // A few closures, against megabytes of factor.
        Assert.InRange(allocated[0], 0, 8192);
        Assert.InRange(complex.Error(factor), 0, RoundOff);
    }

    [Fact]
    public void A_released_factor_solves_nothing_until_it_is_factored_again()
    {
        var system = new TestSystem(8);
        system.AddGrid(20, 20);
        SparseLdlt factor = system.Factor();
        factor.Release();
        Assert.Throws<InvalidOperationException>(() => factor.Solve(system.RandomVector()));
        factor.Factor(system.Values);
        Assert.InRange(system.Error(factor), 0, RoundOff);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-18)]
    public void A_bad_pivot_falls_back_to_the_pivoting_LU(double diagonal)
    {
        var system = new TestSystem(4);
        system.AddUnknown(new Vec2(0, 0), diagonal);
        system.AddUnknown(new Vec2(0, 0), diagonal);
        system.Add(0, 1, new Complex(1, 2));
        system.AddGrid(10, 10);
        SparseLdlt factor = system.Factor();
        Assert.True(factor.IsPivoted);
        Assert.InRange(system.Error(factor), 0, RoundOff);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(70)]
    public void A_floating_network_is_singular(int side)
    {
        var system = new TestSystem(5);
        system.AddGrid(side, side, leak: 0);
        Assert.Throws<SingularMatrixException>(() => system.Factor());
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1e-4, false)]
    public void Two_windings_with_no_resistance_are_singular_unless_some_flux_leaks(double leakage, bool singular)
    {
        var system = new TestSystem(7);
        system.AddGrid(30, 30);
        int primary = system.AddUnknown(null, 0), secondary = system.AddUnknown(null, 0);
        for (int i = 0; i < 900; i += 7)
        {
            system.Add(primary, i, Math.Sin(i));
            system.Add(secondary, i, 0.37 * Math.Sin(i) + leakage * Math.Cos(i));
        }

        if (singular)
        {
            Assert.Throws<SingularMatrixException>(() => system.Factor());
        }
        else
        {
            Assert.False(system.Factor().IsPivoted);
        }
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_value_that_is_not_finite_is_refused_and_leaves_no_factor(double value)
    {
        var system = new TestSystem(6);
        system.AddGrid(12, 12);
        SparseLdlt factor = system.Factor();
        system.Add(20, 21, value);
        Assert.Throws<SingularMatrixException>(() => factor.Factor(system.Values));
        Assert.Throws<InvalidOperationException>(() => factor.Solve(system.RandomVector()));
    }
}
