using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FemMag.Plotting;

/// <summary>Turns a <see cref="Chart"/> into OxyPlot's model, in the house style.</summary>
internal static class ChartModel
{
    private const double FontSize = 12, BarGroupWidth = 0.8;
    private const int LongestLegend = 18;

    public static PlotModel Of(Chart chart)
    {
        var model = new PlotModel
        {
            Title = ChartSurface.Literal(Typeface.Fit(chart.Title, 14, 500)),
            TitleFontSize = 14,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            ClipTitle = false,
            DefaultFontSize = FontSize,
            TextColor = Palette.Ink,
            PlotAreaBorderColor = Palette.Faint,
            Padding = new(12, 10, 20, 10),
            Culture = CultureInfo.InvariantCulture,
            PlotType = chart.EqualAxes ? PlotType.Cartesian : PlotType.XY,
        };
        int named = 0, colours = 0, bars = 0, barSeries = chart.Series.Count(series => series.Style == SeriesStyle.Bars);
        foreach (Series series in chart.Series)
        {
            OxyColor colour = Palette.Line(series.Colour ?? colours++);
            XYAxisSeries drawn = series.Style == SeriesStyle.Bars
                ? Bars(chart, series, colour, bars++, barSeries)
                : Line(chart, series, colour);
            drawn.Title = series.Name.Length > 0 && ++named <= LongestLegend ? Label(series.Name, 170) : null;
            model.Series.Add(drawn);
        }

        model.Axes.Add(
            Scale(chart.X, AxisPosition.Bottom, Range(chart, series => series.X, barSeries > 0 ? 0.5 : 0, withZero: false)));
        model.Axes.Add(Scale(chart.Y, AxisPosition.Left, Range(chart, series => series.Y, 0, barSeries > 0 && !chart.Y.Log)));
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightTop,
            LegendTitle = named > LongestLegend ? $"{LongestLegend} of {named}" : null,
            LegendFontSize = FontSize - 1,
            LegendSymbolLength = 20,
            LegendLineSpacing = 2,
            LegendPadding = 2,
            IsLegendVisible = named > 0,
        });
        return model;
    }

    private static string Label(string text, double room) => ChartSurface.Literal(Typeface.Fit(text, FontSize, room));

    private static bool Shows(Chart chart, double x, double y) =>
        double.IsFinite(x) && double.IsFinite(y) && (x > 0 || !chart.X.Log) && (y > 0 || !chart.Y.Log);

    private static (double Low, double High) Range(
        Chart chart, Func<Series, IReadOnlyList<double>> coordinate, double margin, bool withZero)
    {
        double low = withZero ? 0 : double.PositiveInfinity, high = withZero ? 0 : double.NegativeInfinity;
        foreach (Series series in chart.Series)
        {
            IReadOnlyList<double> values = coordinate(series);
            for (int i = 0; i < values.Count; i++)
            {
                if (Shows(chart, series.X[i], series.Y[i]))
                {
                    (low, high) = (Math.Min(low, values[i] - margin), Math.Max(high, values[i] + margin));
                }
            }
        }

        return low <= high ? (low, high) : (1, 1);
    }

    private static OxyPlot.Axes.Axis Scale(Axis axis, AxisPosition position, (double Low, double High) data)
    {
        OxyPlot.Axes.Axis scale = axis.Log ? new LogarithmicAxis() : new LinearAxis();
        (scale.Minimum, scale.Maximum) = Limits(axis, data.Low, data.High);
        scale.Position = position;
        scale.Title = Label(axis.Label, position == AxisPosition.Left ? 300 : 400);
        scale.ClipTitle = false;
        scale.AxisTitleDistance = 8;
        scale.IntervalLength = position == AxisPosition.Left ? 45 : 70;
        scale.TicklineColor = Palette.Faint;
        scale.MajorTickSize = 4;
        scale.MinorTickSize = axis.Log ? 2 : 0;
        scale.MajorGridlineStyle = LineStyle.Solid;
        scale.MajorGridlineColor = Palette.Grid;
        scale.LabelFormatter = value => Ticks.Label(!axis.Log && Math.Abs(value) < 1e-6 * scale.ActualMajorStep ? 0 : value);
        if (axis.Categories is { Count: > 0 } names)
        {
            (scale.Minimum, scale.Maximum) = (-0.5, names.Count - 0.5);
            scale.MajorStep = scale.MinorStep = Math.Ceiling(names.Count / 8.0);
            scale.LabelFormatter = at =>
                Label(names.ElementAtOrDefault((int)Math.Round(at)) ?? "", 380.0 / Math.Min(names.Count, 8));
        }

        return scale;
    }

    // A little room round the data. Data that differ only by round-off are drawn as the constant that they are.
    private static (double Min, double Max) Limits(Axis axis, double low, double high)
    {
        (low, high) = (axis.Min ?? low, axis.Max ?? high);
        if (axis.Log)
        {
            double ratio = high > 1.000001 * low ? Math.Pow(high / low, 0.04) : 2;
            return (axis.Min ?? low / ratio, Math.Max(axis.Max ?? high * ratio, low * ratio));
        }

        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (high - low <= 1e-6 * size)
        {
            double half = size > 0 ? 0.1 * size : 1;
            return (axis.Min ?? low - half, Math.Max(low, high) + half);
        }

        double room = 0.04 * (high - low);
        return (axis.Min ?? (low == 0 ? 0 : low - room), axis.Max ?? high + room);
    }

    private static LineSeries Line(Chart chart, Series series, OxyColor colour)
    {
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = 1.6,
            LineStyle = series.Style == SeriesStyle.Markers ? LineStyle.None : LineStyle.Solid,
            Dashes = series.Style == SeriesStyle.Dashed ? [3.5, 3] : null,
            MarkerType = series.Style is SeriesStyle.Markers or SeriesStyle.LineAndMarkers ? MarkerType.Circle : MarkerType.None,
            MarkerFill = colour,
            MarkerSize = 3,
            MinimumSegmentLength = 0.7,
        };
        for (int i = 0; i < series.X.Count; i++)
        {
            line.Points.Add(Shows(chart, series.X[i], series.Y[i]) ? new(series.X[i], series.Y[i]) : DataPoint.Undefined);
        }

        return line;
    }

    private static RectangleBarSeries Bars(Chart chart, Series series, OxyColor colour, int place, int places)
    {
        // The thin outline keeps a bar visible among thousands.
        var bars =
            new RectangleBarSeries { FillColor = colour, StrokeColor = colour, StrokeThickness = 0.5, LabelFormatString = null };
        double width = BarGroupWidth / places;
        double foot = chart.Y.Log ? 1e-3 * Range(chart, other => other.Y, 0, withZero: false).Low : 0;
        for (int i = 0; i < series.X.Count; i++)
        {
            if (Shows(chart, series.X[i], series.Y[i]) && !(series.Y[i] < chart.Y.Min))
            {
                double left = series.X[i] - BarGroupWidth / 2 + place * width;
                bars.Items.Add(new(left, foot, left + width, series.Y[i]));
            }
        }

        return bars;
    }
}
