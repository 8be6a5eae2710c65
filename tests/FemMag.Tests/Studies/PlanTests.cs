using FemMag.Foundation;
using FemMag.Studies;

namespace FemMag.Tests.Studies;

public sealed class PlanTests
{
    [Theory]
    [InlineData("0.1:0.5:5", "0.1|0.2|0.3|0.4|0.5")]
    [InlineData("-0.1:0.2:4", "-0.1|0|0.1|0.2")]
    [InlineData("0, 10:1000:3:log", "0|10|100|1000")]
    [InlineData("M400-50A,C:\\steel.toml", "M400-50A|C:\\steel.toml")]
    [InlineData("[1, 2],max(a, b),\"x,y\"", "[1, 2]|max(a, b)|\"x,y\"")]
    public void Values_are_lists_and_ranges(string text, string values) =>
        Assert.Equal(values, string.Join('|', Variation.Parse("key", text).Rows.Select(row => row[0])));

    [Theory]
    [InlineData("1:2", "FROM:TO:COUNT")]
    [InlineData("1:x:3", "FROM:TO:COUNT")]
    [InlineData("1:2:0.1", "not a step")]
    [InlineData("1:2:0", "not a step")]
    [InlineData("0:2:3:log", "zero")]
    [InlineData("1,,2", "empty")]
    [InlineData("1:2:1e300", "over the limit")]
    public void Bad_values_are_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Variation.Parse("key", text)).Message);

    [Theory]
    [InlineData("Did you mean 'volts'?", "--vary", "vots=1:2:1000")]
    [InlineData("Did you mean 'size'?", "--vary", "volts=1,2", "--vary", "mesh.sise=5,6")]
    [InlineData("over the limit", "--vary", "volts=1:2:70000", "--vary", "radius=40:50:70000")]
    [InlineData("twice", "--vary", "volts=1,2", "--set", "volts=3")]
    [InlineData("from 1 to N", "--vary", "volts=1,2", "--shard", "0/2")]
    [InlineData("goes with --slurm", "--vary", "volts=1,2", "--detach")]
    public void A_bad_study_is_refused_before_anything_is_written(string cause, params string[] arguments)
    {
        using var bench = new StudyBench();
        Assert.Contains(cause, Assert.Throws<InputException>(() => bench.SweepHere(arguments)).Message);
        Assert.False(Directory.Exists(bench.Out));
    }

    [Fact]
    public void Points_of_one_mesh_come_together_and_each_follows_a_neighbour()
    {
        using var bench = new StudyBench();
        Study study = bench.Read("volts=1,2", "depth=5,6", "radius=40,50");
        Assert.Equal(
            ["1 5 40", "1 6 40", "2 6 40", "2 5 40", "1 5 50", "1 6 50", "2 6 50", "2 5 50"],
            SolveOrder.Of(study).Select(point => string.Join(' ', study.Plan.ValuesAt(point.Index))));
    }

    [Fact]
    public void The_queue_deals_every_point_once_and_mostly_in_runs()
    {
        var random = new Random(1);
        var queue = new PointQueue(1000, 4);
        List<int>[] taken = [[], [], [], []];

        // Worker 0 is the quickest by far.
        for (int worker = 0; queue.Take(worker) is { } point; worker = Math.Max(0, random.Next(-8, 4)))
        {
            taken[worker].Add(point);
        }

        Assert.Equal(Enumerable.Range(0, 1000), taken.SelectMany(points => points).Order());
        Assert.InRange(taken.Sum(points => points.Zip(points.Skip(1)).Count(pair => pair.Second != pair.First + 1)), 1, 30);
    }
}
