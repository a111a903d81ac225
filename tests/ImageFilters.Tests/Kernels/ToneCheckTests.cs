using CsCheck;

namespace ImageFilters.Tests.Kernels;

public class ToneCheckTests
{
    private const double MostShift = 4;
    private const int Kinds = 7, RandomStipple = 5;

    public static TheoryData<RepairEffort, int> EffortsAndScales => new()
    {
        { RepairEffort.Fast, 1 }, { RepairEffort.Balanced, 1 }, { RepairEffort.Best, 1 },
        { RepairEffort.Fast, 4 }, { RepairEffort.Balanced, 2 }, { RepairEffort.Best, 3 },
    };

    public static IEnumerable<object[]> OtherEffortsAndScales =>
        from effort in Enum.GetValues<RepairEffort>()
        from scale in Enumerable.Range(1, 4)
        where !EffortsAndScales.Cast<object[]>().Any(pair => pair.SequenceEqual([effort, scale]))
        select new object[] { effort, scale };

    private static int Patterns { get; } = int.TryParse(Environment.GetEnvironmentVariable("IMAGEFILTERS_PATTERNS"), out int count) ? count : 14;

    [Theory]
    [MemberData(nameof(EffortsAndScales))]
    public void NoPatternChangesItsTone(RepairEffort effort, int scale) =>
        Assert.All(Enumerable.Range(0, Patterns), seed => AssertToneHolds(effort, scale, seed));

    /// <summary>A JPEG of nothing but random stipple is now and then taken for noise, whose removal may move a mean further.</summary>
    [Theory]
    [MemberData(nameof(OtherEffortsAndScales))]
    public void NoRegularPatternChangesItsTone(RepairEffort effort, int scale) =>
        Assert.All(Enumerable.Range(0, Patterns).Where(seed => seed % Kinds != RandomStipple), seed => AssertToneHolds(effort, scale, seed));

    [Theory]
    [InlineData("form-dither.jpg")]
    [InlineData("screenshot-stipple.jpg")]
    [InlineData("faint-stipple.jpg")]
    [InlineData("web-safe.png")]
    [InlineData("diffused.jpg")]
    [InlineData("screentone.jpg")]
    public void AReportedDitherKeepsItsTone(string name)
    {
        RasterImage given = Pictures.Load($"reported/{name}");
        Assert.InRange(LargestShift(given, new ImageRepairer { Force = true }.Apply(given)), 0, MostShift);
    }

    [Theory]
    [InlineData(1, 3, 8)]
    [InlineData(3, 1, 8)]
    [InlineData(2, 3, 16)]
    public void AWrongPartIsTakenBackAndTheRestStays(int factor, int channels, int bitDepth)
    {
        var own = Grid.From(300, 130, channels, (x, y, c) => 60 + x / 3 + y % 7 + 10 * c);
        RasterImage source = own.ToImage(bitDepth);
        RasterImage result = Grid.From(300 * factor, 130 * factor, channels, Spoilt).ToImage(bitDepth);
        new ToneCheck(source).Apply(result.Layout, result.Samples, null);

        var mended = Grid.Of(result);
        Assert.InRange(LargestShift(source, result), 0, MostShift);
        Assert.Equal(own[240, 96, channels - 1], mended[240 * factor, 96 * factor, channels - 1]);
        Assert.Equal(own[50, 30] + 2, mended[50 * factor, 30 * factor]);

        // The wrong part lies where four tiles meet.
        double Spoilt(int x, int y, int c) =>
            own[x / factor, y / factor, c] + (c == channels - 1 && Math.Abs(x / factor - 240) < 12 && Math.Abs(y / factor - 96) < 12 ? -50 : 2);
    }

    [Fact]
    public void TheKernelFindsTheShiftThatItsTwinFinds() => Property.ForPictures((image, random) =>
    {
        RasterImage source = Grid.Of(image).ToImage(image.BitDepth), other = Property.Picture(random, image.Width, image.Height, source.Channels, 8);
        Assert.Equal(LargestShift(source, other), ToneShiftKernel.Find(source, other, limit: 0, null)?.Max() ?? 0, 0.01);
    });

    private static void AssertToneHolds(RepairEffort effort, int scale, int seed)
    {
        var random = new PCG(1, 0x9E3779B97F4A7C15 * (ulong)(1 + seed + 1000 * scale + 10_000 * (int)effort));
        RasterImage drawn = DrawPattern(random, kind: seed % Kinds);
        RasterImage given = seed % 2 == 0 ? drawn : Pictures.AsJpeg(drawn, random.Pick(Gen.Int[30, 98]));
        RasterImage result = new ImageRepairer { Effort = effort, Scale = scale, Force = true }.Apply(given);
        double shift = LargestShift(given, result);
        Assert.True(shift <= MostShift, $"A tone moved by {shift:0.0} in {result.History}");
    }

    /// <summary>Over the window of 16x16 of the source's pixels around each of them. Nothing has moved outside the picture.</summary>
    private static double LargestShift(RasterImage source, RasterImage result)
    {
        (Grid before, Grid after, int factor) = (Grid.Of(source), Grid.Of(result), result.Width / source.Width);
        double largest = 0;
        for (int colour = 0; colour < before.Channels; colour++)
        {
            // sums[x, y] is that of all differences to the left of x and above y.
            var sums = new Grid(before.Width + 1, before.Height + 1, 1);
            for (int y = 0; y < after.Height; y++)
            {
                for (int x = 0; x < after.Width; x++)
                {
                    sums[x / factor + 1, y / factor + 1] += (after[x, y, colour] - before[x / factor, y / factor, colour]) / (factor * factor);
                }
            }

            foreach ((int x, int y) in RivalTwin.Pixels(before))
            {
                sums[x + 1, y + 1] += sums[x, y + 1] + sums[x + 1, y] - sums[x, y];
            }

            largest = Math.Max(largest, RivalTwin.Pixels(before).Max(
                p => Math.Abs(sums[p.X + 8, p.Y + 8] - sums[p.X - 8, p.Y + 8] - sums[p.X + 8, p.Y - 8] + sums[p.X - 8, p.Y - 8]) / 256));
        }

        return largest;
    }

    /// <summary>Checks, stripes, dots, ramps, waves, stipple or extremes, in a frame of a third colour.</summary>
    private static RasterImage DrawPattern(PCG random, int kind)
    {
        (int period, int phase) = (random.Pick(Gen.Int[1, OneOf(3, 20)]), random.Pick(Gen.Int[0, 40]));
        (int across, int down) = OneOf((1, 0), (0, 1), (1, 1), (1, 2));
        double[][] colours = [.. Enumerable.Range(0, 3).Select(_ => Colour())];
        (double density, int frame) = (random.Between(0.1, 0.9), OneOf(0, 3, 12));
        return Grid.FromPixels(72, 64, OneOf(1, 3, 3), (x, y) =>
        {
            double cover = Cover(x + phase, y + phase / 2);
            return Math.Min(x, y) < frame ? colours[2] : [.. colours[0].Zip(colours[1], (paper, ink) => double.Lerp(paper, ink, cover))];
        }).ToImage(8);

        T OneOf<T>(params T[] choices) => choices[random.Pick(Gen.Int[0, choices.Length - 1])];

        double[] Colour() => random.Pick(Gen.Bool)
            ? [.. Enumerable.Repeat(OneOf(0, 255, random.Between(0, 255)), 3)]
            : [.. Enumerable.Range(0, 3).Select(_ => OneOf(0, 255, random.Between(0, 255)))];

        double Cover(int x, int y) => kind switch
        {
            0 => (x / period + y / period) % 2,
            1 => (across * x + down * y) / period % 2,
            2 => x % (period + 1) <= period / 3 && y % (period + 1) <= period / 3 ? 1 : 0,
            3 => (across * x + down * y) % (4 * period) / (4.0 * period - 1),
            4 => 0.5 + 0.5 * Math.Sin((across * x + down * y) * Math.PI / (period + 0.3)),
            RandomStipple => random.Between(0, 1) < density ? 1 : 0,
            _ => 100 * ((x + y) / period % 2) - 50,
        };
    }
}
