namespace ImageFilters.Tests;

internal static class Compare
{
    /// <summary>
    /// Holds a result to its twin: the difference may be that of rounding, and <paramref name="slack"/> levels for single precision.
    /// A method with hard decisions may name the share of samples at which a near tie may fall the other way.
    /// </summary>
    public static void ToTwin(Grid expected, RasterImage actual, double slack = 0.01, double tiedShare = 0)
    {
        Assert.Equal((expected.Width, expected.Height, expected.Channels), (actual.Width, actual.Height, actual.Layout.Colours));
        var result = Grid.Of(actual);
        double allowed = slack + 0.5 / (actual.BitDepth == 8 ? 1 : 257);
        string[] misses =
        [
            .. from y in Enumerable.Range(0, actual.Height)
               from x in Enumerable.Range(0, actual.Width)
               from channel in Enumerable.Range(0, expected.Channels)
               where !(Math.Abs(Math.Clamp(expected[x, y, channel], 0, 255) - result[x, y, channel]) <= allowed)
               select $"({x}, {y}, {channel}): {result[x, y, channel]} for {expected[x, y, channel]}",
        ];
        Assert.True(misses.Length <= tiedShare * actual.Layout.Pixels * expected.Channels, $"{misses.Length} samples differ, first {misses.FirstOrDefault()}");
    }

    public static void Same(RasterImage expected, RasterImage actual)
    {
        Assert.Equal(expected.Layout, actual.Layout);
        Assert.Equal(expected.Samples, actual.Samples);
    }

    public static double Psnr(RasterImage first, RasterImage second)
    {
        Assert.Equal((first.Width, first.Height), (second.Width, second.Height));
        (Grid a, Grid b) = (Grid.Of(first), Grid.Of(second));
        double squares = Enumerable.Range(0, a.Width * a.Height).Average(i => Math.Pow(Grid.Distance(a.Rgb(i % a.Width, i / a.Width), b.Rgb(i % a.Width, i / a.Width)), 2) / 3);
        return 10 * Math.Log10(255 * 255 / squares);
    }
}
