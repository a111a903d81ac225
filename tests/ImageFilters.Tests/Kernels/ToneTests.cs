using System.Numerics;
using System.Runtime.InteropServices;
using CsCheck;

namespace ImageFilters.Tests.Kernels;

public class ToneTests
{
    private static readonly ToneOptimizer Default = new();

    private static readonly Dictionary<string, Func<double, int, double>> Faults = new()
    {
        ["dark"] = (level, _) => 0.15 * level,
        ["dim"] = (level, _) => 0.35 * level,
        ["flat"] = (level, _) => 75 + 0.5 * level,
        ["gone red"] = (level, channel) => (240 - 15 * channel) * Math.Pow(0.08 + level / 277, channel == 0 ? 0.45 : 0.7),
    };

    public static TheoryData<string, string> Spoilt
    {
        get
        {
            TheoryData<string, string> cases = [];
            foreach (string fault in Faults.Keys)
            {
                Array.ForEach(["astronaut", "camera", "coffee"], name => cases.Add(name, fault));
            }

            return cases;
        }
    }

    [Fact]
    public void TheModelGivesWhatPyTorchGave()
    {
        var features = new ToneFeatures(ToneSample.Of(Pictures.Load("samples/coffee.png").Crop(0, 0, 196, 196)));
        float[] outputs = ToneModel.Run(features.ToArray());
        Vector3 middle = (features.Low + features.High) / 2;
        (DarkFinding dark, FadedFinding faded) = (ToneModel.Dark(1, features, outputs), ToneModel.Faded(1, features, outputs));
        double[] ours =
        [
            .. features.ToArray(), .. outputs,
            .. dark.Toes.Select((toe, channel) => dark.Exposure.At(toe.At(middle[channel]))),
            .. faded.Channels.Select((curve, channel) => curve.At(middle[channel])),
        ];
        float[] stored = MemoryMarshal.Cast<byte, float>(Pictures.Bytes("networks/tone.bin").AsSpan()).ToArray();
        Assert.Equal(stored.Length, ours.Length);
        Assert.All(stored.Zip(ours), pair => Assert.Equal(pair.First, pair.Second, 0.002));
    }

    [Fact]
    public void TheTablesMatchTheirTwin() => Property.ForPictures((image, random) =>
    {
        foreach (ToneCorrection correction in RandomCorrections(random))
        {
            RasterImage result = image.WithRetoned(image.Layout, new ToneTables(correction, image.BitDepth).Apply(image, null));
            Compare.ToTwin(ToneTwin.Apply(Grid.Of(image), correction), result);
            Assert.Equal(Alpha(image), Alpha(result));
        }
    });

    [Fact]
    public void EveryCurveRisesFromBlackToWhiteAtEveryStrength()
    {
        var random = new PCG(1, 28);
        IEnumerable<ToneCorrection> corrections = Enumerable.Range(0, 100).SelectMany(_ => RandomCorrections(random));
        IEnumerable<Func<double, double>> curves = corrections.SelectMany(one => (one.Balance ?? []).Append(one.Shared));
        foreach (Func<double, double> curve in curves.Where(curve => curve is not null))
        {
            double[] levels = [.. Enumerable.Range(0, 256).Select(level => Math.Round(curve(level / 255.0), 9))];
            Assert.Equal(levels.Order(), levels);
            Assert.Equal(0, levels[0]);
            Assert.InRange(levels[^1], 0.95, 1);
        }
    }

    [Theory]
    [MemberData(nameof(Spoilt))]
    public void AFaultIsMendedAndASecondRunChangesNothing(string name, string fault)
    {
        RasterImage truth = Photograph(name), spoilt = Spoil(truth, fault), mended = Default.Apply(spoilt);

        // How light a scene was can only be guessed, so what is asked is that the error falls: to 40% if it was dark, and to 70% if faded.
        bool isDark = fault is "dark" or "dim";
        Assert.InRange(Compare.Psnr(truth, mended) - Compare.Psnr(truth, spoilt), isDark ? 8 : 3, 100);
        Assert.Equal(isDark ? "Dark" : "Faded", Found(mended)["Found"]);
        Compare.Same(mended, Default.Apply(mended));
    }

    [Theory]
    [InlineData("samples/astronaut.png")]
    [InlineData("samples/camera.png")]
    [InlineData("samples/coffee.png")]
    [InlineData("samples/rocket.jpg")]
    [InlineData("screens/dark.png")]
    [InlineData("screens/light.png")]
    [InlineData("reported/print-on-white.png")]
    [InlineData("reported/g4-page.tif")]
    public void WhatNeedsNothingKeepsItsPixelsAndItsCompressedData(string name)
    {
        RasterImage image = Pictures.Load(name), result = new ToneOptimizer { Strength = 2 }.Apply(image);
        Assert.False(result.Changed);
        Assert.Same(image.Coded, result.Coded);
        Assert.Equal("Nothing", Found(result)["Found"]);
    }

    [Fact]
    public void SepiaADimScreenALensCapAndAClearSkyAreNoFaults()
    {
        (Grid grey, PCG random) = (Grid.Of(Photograph("camera")), new PCG(1, 2));
        RasterImage[] pictures =
        [
            Pictures.Draw(grey.Width, grey.Height, 3, (x, y, channel) => 45 - 14 * channel + 0.78 * grey[x, y]),
            Pictures.Draw(300, 200, 3, (x, y, channel) => x % 20 < 2 && y % 9 < 5 ? 90 : 20 + 3 * channel),
            Pictures.Draw(200, 200, 3, (_, _, _) => random.Between(1, 6)),
            Pictures.Draw(200, 200, 3, (_, y, channel) => 120 + 40 * channel + y / 15.0 + random.Between(-1, 1)),
        ];
        Assert.All(pictures, image => Compare.Same(image, Default.Apply(image)));
    }

    [Fact]
    public void ACastIsNamedAndKeepColorKeepsEveryHue()
    {
        RasterImage red = Spoil(Photograph("astronaut"), "gone red");
        RasterImage kept = new ToneOptimizer { KeepColor = true }.Apply(Grid.Of(red).ToImage(16));
        Assert.Equal("red", Found(Default.Apply(red))["Cast"]);
        Assert.True(kept.Changed);
        (Grid before, Grid after) = (Grid.Of(red), Grid.Of(kept));
        IEnumerable<double> turns =
            from y in Enumerable.Range(0, red.Height)
            from x in Enumerable.Range(0, red.Width)
            where after.Rgb(x, y).Max() - after.Rgb(x, y).Min() > 5
            select Math.Abs(Math.IEEERemainder(ToneTwin.Hue(after.Rgb(x, y)) - ToneTwin.Hue(before.Rgb(x, y)), 360));
        Assert.InRange(turns.Max(), 0, 0.1);
        Assert.InRange(Compare.Psnr(kept, new ToneOptimizer { KeepColor = true }.Apply(kept)), 35, double.PositiveInfinity);
    }

    [Fact]
    public void StrengthScalesTheChangeAndItsGain()
    {
        RasterImage dark = Spoil(Photograph("coffee"), "dark");
        RasterImage[] results = Array.ConvertAll([0, 0.5, 1, 2], strength => new ToneOptimizer { Strength = strength }.Apply(dark));
        double[] means = Array.ConvertAll(results, result => result.Samples.Average(level => (double)level));
        Compare.Same(dark, results[0]);
        Assert.InRange((means[1] - means[0]) / (means[2] - means[0]), 0.4, 0.6);
        Assert.InRange(means[3], means[2] + 10, 200);
        Assert.InRange(results[2].Facts.Gain, 0.7 / 0.15, 1.4 / 0.15);
        Assert.False(results[2].Facts.IsFiltered);
        Assert.Throws<ArgumentOutOfRangeException>(() => new ToneOptimizer { Strength = double.NaN }.Apply(dark));
    }

    [Theory]
    [InlineData("dark")]
    [InlineData("flat")]
    public void DepthAlphaAndThreadsChangeNothing(string fault)
    {
        RasterImage grey = Spoil(Photograph("camera"), fault);
        RasterImage expected = Default.Apply(grey, new ParallelOptions { MaxDegreeOfParallelism = 1 });
        var levels = Grid.Of(grey);
        RasterImage wide = Grid.From(grey.Width, grey.Height, 4, (x, y, channel) => channel == 3 ? 255 : levels[x, y]).ToImage(16);
        RasterImage result = Default.Apply(wide, new ParallelOptions { MaxDegreeOfParallelism = 5 });
        Assert.Equal(wide.Layout, result.Layout);
        Compare.ToTwin(Grid.Of(result).Plane((x, y) => result.GetPixel(x, y)[1] / 257.0), expected);
        Assert.True(result.IsNeutral());
    }

    [Theory]
    [InlineData("dark")]
    [InlineData("gone red")]
    public void ALargePictureGetsWhatItsReductionGets(string fault)
    {
        const int Factor = 7;
        RasterImage small = Spoil(Photograph("coffee"), fault);
        PixelLayout layout = small.Layout with { Width = Factor * small.Width, Height = Factor * small.Height };
        byte[] samples = layout.Allocate();
        for (int at = 0; at < layout.Pixels; at++)
        {
            small.Samples.AsSpan(small.Layout.OffsetOf(at % layout.Width / Factor, at / layout.Width / Factor), 3)
                .CopyTo(samples.AsSpan(3 * at));
        }

        IReadOnlyDictionary<string, object> expected = Found(Default.Apply(small));
        IReadOnlyDictionary<string, object> actual = Found(Default.Apply(new RasterImage(layout, samples)));
        Assert.Equal(expected["Found"], actual["Found"]);
        Assert.Equal((int)expected["BrightnessAfter"], (int)actual["BrightnessAfter"], 8.0);
    }

    [Fact]
    public void HiddenColourPlaysNoPart()
    {
        var dark = Grid.Of(Spoil(Photograph("coffee"), "dark"));
        RasterImage Mended(double hidden) => Default.Apply(Pictures.Draw(dark.Width, dark.Height, 4, (x, y, c) => (x < 30, c) switch
        {
            (true, 3) => 0,
            (true, _) => hidden,
            (false, 3) => 255,
            _ => dark[x, y, c],
        })).Crop(30, 0, dark.Width - 30, dark.Height);

        Compare.Same(Mended(0), Mended(255));
        Assert.InRange(Mended(255).Facts.Gain, 3, 10);
    }

    [Fact]
    public void AnyPictureKeepsItsLayoutAndItsAlpha() => Property.ForPictures(
        (image, random) =>
        {
            (double black, double scale) = (random.Between(0, 60), random.Between(0.05, 0.7));
            RasterImage spoilt = Grid.From(image.Width, image.Height, image.Channels, (x, y, channel) => channel < image.Layout.Colours
                ? black + scale * 255 * image.GetPixel(x, y)[channel] / image.Layout.MaxSample
                : random.Between(130, 255)).ToImage(image.BitDepth);
            RasterImage result = new ToneOptimizer { Strength = random.Between(0, 2), KeepColor = random.Pick(Gen.Bool) }.Apply(spoilt);
            Assert.Equal(spoilt.Layout, result.Layout);
            Assert.Equal(Alpha(spoilt), Alpha(result));
            Assert.InRange(result.Facts.Gain, 0.5, 100);
        },
        randomSizes: 20,
        maxSide: 90);

    [Fact]
    public void ACancelledTokenStopsIt() => Assert.ThrowsAny<OperationCanceledException>(
        () => Default.Apply(Photograph("coffee"), new ParallelOptions { CancellationToken = new CancellationToken(canceled: true) }));

    /// <summary>Every second pixel, which is enough and quicker.</summary>
    internal static RasterImage Photograph(string name)
    {
        var whole = Grid.Of(Pictures.Load($"samples/{name}.png"));
        return Pictures.Draw(whole.Width / 2, whole.Height / 2, whole.Channels, (x, y, channel) => whole[2 * x, 2 * y, channel]);
    }

    internal static RasterImage Spoil(RasterImage image, string fault)
    {
        var levels = Grid.Of(image);
        return levels.Map((x, y, channel) => Faults[fault](levels[x, y, channel], channel)).ToImage(8);
    }

    private static IEnumerable<ToneCorrection> RandomCorrections(PCG random)
    {
        ToneCurve Curve() => new(random.Between(0, 0.4), random.Between(0.5, 1), random.Between(-1, 2));
        Toe AnyToe() => new(random.Between(0, 0.02), random.Between(0, 0.04));
        ToneCorrection[] corrections =
        [
            new FadedFinding(1, [Curve(), Curve(), Curve()]).Correction(),
            new DarkFinding(1, [AnyToe(), AnyToe(), AnyToe()], new ToneCurve(0, random.Between(0.05, 1), random.Between(0, 3)))
                .Correction(),
            new(null, Curve().At),
        ];
        return corrections.Select(correction => correction.Scaled(random.Between(0, 2)));
    }

    internal static IReadOnlyDictionary<string, object> Found(RasterImage image) => image.History.GetSteps()[^1].Parameters;

    private static ushort[] Alpha(RasterImage image) =>
        image.HasAlpha ? [.. image.GetSamples().Chunk(image.Channels).Select(pixel => pixel[^1])] : [];
}
