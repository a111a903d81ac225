using System.Runtime.InteropServices;
using CsCheck;

namespace ImageFilters.Tests.Kernels;

public class NetworkTests
{
    /// <summary>In levels. PyTorch's outputs are stored as 16-bit floats, which are this far apart from 32 on.</summary>
    private const double Slack = 1 / 32.0;

    /// <summary>Where a U-Net multiplies 16-bit integers, it may err by a quarter of what rounding its result to 8 bits does.</summary>
    private static readonly double UNetSlack = Multiplier.UsesIntegers ? 1 / 8.0 : Slack;

    private static readonly RasterImage Picture = Pictures.Load("golden/colour.png");

    [Theory]
    [InlineData(RepairEffort.Fast)]
    [InlineData(RepairEffort.Balanced)]
    [InlineData(RepairEffort.Best)]
    public void ARestorerGivesWhatPyTorchGave(RepairEffort effort)
    {
        RasterImage given = Picture.Crop(0, 0, 56, 40);
        var hints = new RestorationHints(new JpegDamage(60, HasQuarterChroma: true), MeasuredSigma: 5);
        using Correction correction = RestorationKernel.Correct(given, effort, hints, null);
        AssertNear(Stored($"{effort}".ToLowerInvariant(), 56, 40, 4), ToGrid(correction, given), UNetSlack);
    }

    [Fact]
    public void TheAssessorGivesWhatPyTorchGave()
    {
        float[] outputs = AssessorNetwork.Run(new PatchSample(Picture.Crop(0, 0, 64, 40), white: 255), view: 0);
        Grid stored = Stored("assessor", 86, 1, 1);
        AssertNear(stored, stored.Map((x, _, _) => outputs[x]), Slack);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void TheEnlargerGivesWhatPyTorchGave(int factor)
    {
        float[] hints = new EnlargerHints(IsRestored: true, IsPage: true).ToPlanes(factor);
        var input = new PictureCells(Picture.Crop(0, 0, 18, 14), side: 1, hints, original: Picture.Crop(0, 1, 18, 14));
        Grid cells = Run(Network.Embedded("enlarger").Value, input, factor - 2, new Area(0, 0, 18, 14), 3 * factor * factor);
        Grid stored = Stored($"enlarger-x{factor}", 18 * factor, 14 * factor, 3);
        AssertNear(stored, stored.Map((x, y, c) => cells[x / factor, y / factor, 3 * (y % factor * factor + x % factor) + c]), Slack);
    }

    [Theory]
    [InlineData(1, 1, 16, 16, false)]
    [InlineData(54, 6, 16, 32, false)]
    [InlineData(5, 27, 48, 16, false)]
    [InlineData(9, 10, 32, 80, false)]
    [InlineData(1, 1, 16, 16, true)]
    [InlineData(54, 6, 16, 32, true)]
    [InlineData(5, 27, 48, 16, true)]
    public void AnyPartOfARandomNetworkMatchesItsTwin(int width, int height, int fine, int coarse, bool isAdaptive)
    {
        var random = new PCG(1, (ulong)width);
        LayerWeights[] weights = RandomWeights(random, fine, coarse, outputs: 27, isAdaptive);
        RasterImage image = Property.Picture(random, width, height, 3, 16);
        float[] hints = [0.5f, -1, 0, 2];
        var input = new PictureCells(image, side: 1, hints);
        (Area extent, var levels) = (input.Extent(levels: 2), Grid.Of(image));
        (int, int)[] blocks = [(isAdaptive ? 0 : 1, 1), (1, 0)];
        Grid whole = NetworkTwin.Run(new(weights), blocks, Grid.From(extent.Width, extent.Height, 7, Input), isAdaptive ? hints : null);
        var network = new Network(new(weights));
        for (int trial = 0; trial < 12; trial++)
        {
            (int left, int top) = trial == 0 ? (0, 0) : (random.Pick(Gen.Int[0, width - 1]), random.Pick(Gen.Int[0, height - 1]));
            Area part = trial == 0 ? extent : new(left, top, random.Pick(Gen.Int[left + 1, width]), random.Pick(Gen.Int[top + 1, height]));
            var expected = Grid.From(part.Width, part.Height, 27, (x, y, c) => whole[left + x, top + y, c]);
            AssertNear(expected, Run(network, input, 0, part, 27), Multiplier.UsesIntegers ? 4e-3 : 1e-3);
        }

        // A side that is odd gets one more cell, which mirrors the last.
        double Input(int x, int y, int c) => c < 3 ? levels[Math.Min(x, width - 1), Math.Min(y, height - 1), c] / 128 - 1 : hints[c - 3];
    }

    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 16)]
    [InlineData(3, 16)]
    [InlineData(4, 8)]
    public void ThePicturesDifferenceFromItsOriginalComesBeforeTheHints(int channels, int depth)
    {
        var random = new PCG(1, (ulong)channels);
        LayerWeights[] weights = RandomWeights(random, 16, 16, outputs: 12, isAdaptive: false, inputs: 10);
        RasterImage image = Property.Picture(random, 10, 6, channels, depth), original = Property.Picture(random, 10, 6, channels, depth);
        (Grid levels, Grid before, int colours) = (Grid.Of(image), Grid.Of(original), image.Layout.Colours);
        float[] hints = [0.5f, -1, 0, 2];
        Grid expected = NetworkTwin.Run(new(weights), [(1, 1), (1, 0)], Grid.From(10, 6, 10, Input), null);
        Grid found = Run(new Network(new(weights)), new PictureCells(image, side: 1, hints, original), 0, new Area(0, 0, 10, 6), 12);
        AssertNear(expected, found, Multiplier.UsesIntegers ? 4e-3 : 1e-3);

        double Input(int x, int y, int c) => c switch
        {
            < 3 => levels[x, y, c % colours] / 128 - 1,
            < 6 => (before[x, y, c % colours] - levels[x, y, c % colours]) / 128,
            _ => hints[c - 6],
        };
    }

    [Fact]
    public void ARestorersTilesGiveWhatTheWholePictureGives()
    {
        RasterImage wide = Property.Picture(new PCG(1, 3), 1100, 16, 3, 8), tall = Property.Picture(new PCG(1, 4), 16, 840, 3, 8);
        var hints = new RestorationHints(Jpeg: null, MeasuredSigma: 20);
        foreach (RasterImage image in (RasterImage[])[wide, tall])
        {
            var input = new PictureCells(image, side: 2, hints.ToPlanes());
            Grid cells = Run(Network.Embedded("balanced").Value, input, 0, new Area(0, 0, image.Width / 2, image.Height / 2), 16);
            using Correction tiled = RestorationKernel.Correct(image, RepairEffort.Balanced, hints, null);

            // With integers both sides are rounded.
            AssertNear(Grid.From(image.Width, image.Height, 4, Whole), ToGrid(tiled, image), Multiplier.UsesIntegers ? 2 * UNetSlack : Slack);

            double Whole(int x, int y, int c) => cells[x / 2, y / 2, c < 3 ? 3 * (y % 2 * 2 + x % 2) + c : 12 + y % 2 * 2 + x % 2];
        }
    }

    [Theory]
    [InlineData(1, 1, 0, 0)]
    [InlineData(37, 21, 3, 6)]
    [InlineData(1035, 9, 7, 1)]
    public void ACorrectionsSizeLeavesOutWhatLiesBeyondThePicture(int width, int height, int gridX, int gridY)
    {
        RasterImage image = Property.Picture(new PCG(1, 5), width, height, 3, 8);
        var jpeg = new JpegDamage(60, HasQuarterChroma: true) { GridStart = (gridX, gridY) };
        using Correction correction = RestorationKernel.Correct(image, RepairEffort.Best, new(jpeg, MeasuredSigma: 20), null);
        Grid levels = ToGrid(correction, image);
        double squares = Enumerable.Range(0, 3 * width * height).Sum(i => Math.Pow(levels[i / 3 % width, i / 3 / width, i % 3], 2));
        Assert.Equal(Math.Sqrt(squares / (3 * width * height)), correction.Size, 1e-6);
    }

    [Theory]
    [InlineData(1, 23, 0)]
    [InlineData(2, 3, 5)]
    [InlineData(3, 2, 0)]
    [InlineData(3, 29, 3)]
    [InlineData(4, 18, 6)]
    public void EightBitsGetTheCorrectionOfTheSameLevelsInSixteen(int channels, int width, int gridX)
    {
        RasterImage narrow = Property.Picture(new PCG(1, 6), width, 9, channels, 8), deep = Grid.Of(narrow).ToImage(16);
        var hints = new RestorationHints(new JpegDamage(60) { GridStart = (gridX, 1) }, MeasuredSigma: 20);
        using Correction expected = RestorationKernel.Correct(deep, RepairEffort.Best, hints, null);
        using Correction actual = RestorationKernel.Correct(narrow, RepairEffort.Best, hints, null);
        AssertNear(Planes(expected), Planes(actual), 0);

        unsafe Grid Planes(Correction correction) =>
            Grid.From(width, 9, correction.Colours + 1, (x, y, plane) => correction.Row(plane, y)[x]);
    }

    [Fact]
    public void TheWeightsAreAtMostTenMegabytes()
    {
        System.Reflection.Assembly core = typeof(Network).Assembly;
        Assert.InRange(core.GetManifestResourceNames().Sum(name => core.GetManifestResourceStream(name)!.Length), 1, 10_000_000);
    }

    private static unsafe Grid Run(Network network, PictureCells input, int tail, Area area, int channels)
    {
        var result = new Grid(area.Width, area.Height, channels);
        using var scratch = new Scratch();
        if (System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated)
        {
            network.Run<WideLanes>(input, tail, area, scratch, Keep, default);
        }
        else
        {
            network.Run<PortableLanes>(input, tail, area, scratch, Keep, default);
        }

        return result;

        void Keep(int y, float* cells, int step)
        {
            for (int i = 0; i < area.Width * channels; i++)
            {
                result[i / channels, y - area.Top, i % channels] = cells[i / channels * step + i % channels];
            }
        }
    }

    private static unsafe Grid ToGrid(Correction correction, RasterImage image) =>
        Grid.From(image.Width, image.Height, 4, (x, y, plane) => correction.Row(plane, y)[x] / Correction.StepsInALevel);

    private static Grid Stored(string name, int width, int height, int channels)
    {
        Half[] values = MemoryMarshal.Cast<byte, Half>(Pictures.Bytes($"networks/{name}.bin")).ToArray();
        Assert.Equal(width * height * channels, values.Length);
        return Grid.From(width, height, channels, (x, y, c) => (double)values[(y * width + x) * channels + c]);
    }

    private static void AssertNear(Grid expected, Grid actual, double slack) =>
        expected.Map((x, y, c) => Math.Abs(expected[x, y, c] - actual[x, y, c]) <= slack
            ? 0
            : throw new Xunit.Sdk.XunitException($"({x}, {y}, {c}): {actual[x, y, c]} for {expected[x, y, c]}"));

    /// <summary>Two levels of one block each way. An adaptive network has a modulator and a gate, and lacks the first block.</summary>
    private static LayerWeights[] RandomWeights(PCG random, int fine, int coarse, int outputs, bool isAdaptive, int inputs = 7)
    {
        (int Side, int From, int To)[] layers = isAdaptive
            ?
            [
                (1, 4, 32), (1, 32, 2 * (16 + 32)), (3, inputs, fine), (2, fine, coarse), (3, coarse, 16), (3, 16, coarse),
                (1, coarse, fine), (1, coarse, 4 * fine), (3, fine, 32), (3, 32, fine), (3, fine, outputs),
            ]
            :
            [
                (3, inputs, fine), (3, fine, fine), (3, fine, fine), (2, fine, coarse), (3, coarse, coarse), (3, coarse, coarse),
                (1, coarse, 4 * fine), (3, fine, fine), (3, fine, fine), (3, fine, outputs),
            ];
        return Array.ConvertAll(layers, layer =>
        {
            int taps = layer.Side * layer.Side * layer.From;
            return new LayerWeights(layer.Side, layer.From, layer.To, Draw(taps * layer.To), Draw(layer.To));

            Half[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => (Half)(random.Between(-1.5, 1.5) / Math.Sqrt(taps)))];
        });
    }
}
