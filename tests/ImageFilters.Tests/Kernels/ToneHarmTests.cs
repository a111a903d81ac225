using CsCheck;
using static ImageFilters.Tests.Kernels.ToneTests;

namespace ImageFilters.Tests.Kernels;

/// <summary>Kinds of picture that Optimize-ImageTone could spoil, or pass over.</summary>
public class ToneHarmTests
{
    private const int Margin = 40;

    private static readonly ToneOptimizer Default = new();

    [CorpusFact]
    public void AFaceSnowfallAndWarmFilmStayAsTheyAre() => Assert.All(
        ["damaged/noise-25-jpeg/kodim04.jpg", "cameras/snowfall.jpg", "kodak/kodim07.png", "kodak/kodim16.png"],
        name => Assert.False(Default.Apply(FromCorpus(name)).Changed, name));

    [Theory]
    [InlineData("astronaut", 170, 70, 0)]
    [InlineData("astronaut", 170, 70, 25)]
    [InlineData("chelsea", 150, 100, 0)]
    [InlineData("chelsea", 300, 150, 15)]
    [InlineData("coffee", 470, 0, 10)]
    public void AFrameFullOfSkinFurOrWoodIsNoCast(string name, int left, int top, double noise)
    {
        (Grid crop, PCG random) = (Grid.Of(Pictures.Load($"samples/{name}.png").Crop(left, top, 128, 128)), new PCG(1, 2));
        RasterImage image = crop.Map((x, y, channel) => crop[x, y, channel] + noise * random.Between(-1.7, 1.7)).ToImage(8);
        Compare.Same(image, Default.Apply(image));
    }

    [Fact]
    public void AStarfishOnSandAndDarkAnimalsBeforeABrightSkyStayAsTheyAre()
    {
        (Grid shade, PCG random) = (Grid.Of(Photograph("chelsea")), new PCG(1, 3));
        RasterImage Scene(double[] thing, double[] ground, double roughness) => Grid.FromPixels(shade.Width, shade.Height, 3, (x, y) =>
        {
            bool isThing = double.Hypot(x - 110, y - 75) < 45 + 25 * Math.Cos(5 * Math.Atan2(y - 75, x - 110));
            double light = isThing ? 0.5 + shade[x, y, 1] / 255 : 1 + roughness * (shade[x, y, 1] / 255 - 0.5 + random.Between(-0.4, 0.4));
            return Array.ConvertAll(isThing ? thing : ground, level => level * light);
        }).ToImage(8);

        RasterImage[] scenes = [Scene([200, 105, 55], [195, 170, 130], 0.4), Scene([62, 52, 48], [205, 218, 235], 0.05)];
        Assert.All(scenes, scene => Compare.Same(scene, Default.Apply(scene)));
    }

    /// <summary>The picture is all of one colour, and the correction takes that to another.</summary>
    [Theory]
    [InlineData(200, 150, 120, 225, 165, 125, true)]
    [InlineData(200, 150, 120, 160, 158, 155, false)]
    [InlineData(200, 150, 120, 150, 160, 110, false)]
    [InlineData(120, 122, 124, 140, 110, 100, false)]
    [InlineData(90, 125, 130, 125, 105, 100, false)]
    [InlineData(90, 125, 130, 110, 112, 113, true)]
    [InlineData(60, 55, 55, 12, 10, 10, false)]
    public void SkinAndLargeAreasMustKeepALikelyColour(int red, int green, int blue, int toRed, int toGreen, int toBlue, bool holds)
    {
        int[] before = [red, green, blue], after = [toRed, toGreen, toBlue];
        var correction = new ToneCorrection([.. before.Zip(after, Scaling)], null);
        var sample = ToneSample.Of(Pictures.Draw(32, 32, 3, (_, _, channel) => before[channel]));
        Assert.Equal(holds, Plausibility.Holds(sample, new ToneTables(correction, 8)));

        static Func<double, double> Scaling(int from, int to) => level => Math.Min(1, level * to / from);
    }

    [CorpusFact]
    public void AReportedPrintIsCorrectedAlikeInEitherBorder()
    {
        RasterImage alone = Default.Apply(FromCorpus("reported-pages/faded-print-no-border.jpg"));
        Assert.True(alone.Changed);
        Assert.All(["black", "white"], border =>
        {
            RasterImage framed = Default.Apply(FromCorpus($"reported-pages/faded-print-{border}-border.jpg"));
            Assert.InRange(Compare.Psnr(alone, framed.Crop(30, 30, alone.Width, alone.Height)), 30, 100);
        });
    }

    /// <summary>The print has a border of one level, on a bed of another. In the bed's corner it has neither on two sides.</summary>
    [Theory]
    [InlineData("gone red", 250, 250, 0, false)]
    [InlineData("gone red", 5, 5, 0, false)]
    [InlineData("gone red", 245, 20, 0, false)]
    [InlineData("gone red", 255, 255, 3, false)]
    [InlineData("gone red", 245, 20, 3, false)]
    [InlineData("flat", 10, 10, 0, true)]
    [InlineData("dark", 250, 250, 0, false)]
    public void ABorderOrABedDoesNotSwitchTheCorrectionOff(string fault, int border, int bed, double degrees, bool isInCorner)
    {
        RasterImage print = Spoil(Photograph("astronaut"), fault);
        (Grid levels, int start, PCG random) = (Grid.Of(print), isInCorner ? 0 : Margin, new PCG(1, 4));
        (int side, double slant) = (print.Width, Math.Tan(double.DegreesToRadians(degrees)));
        RasterImage scan = Pictures.Draw(side + 2 * Margin, side + 2 * Margin, 3, (x, y, channel) =>
        {
            (int u, int v) = (x - start + (int)(slant * (y - side / 2)), y - start - (int)(slant * (x - side / 2)));
            int outside = Math.Max(Math.Max(-u, u + 1 - side), Math.Max(-v, v + 1 - side));
            return outside <= 0 ? levels[u, v, channel] : (outside <= Margin / 3 ? border : bed) + random.Between(-3, 3);
        });

        IReadOnlyDictionary<string, object> expected = Found(Default.Apply(print)), actual = Found(Default.Apply(scan));
        Assert.NotEqual("Nothing", expected["Found"]);
        Assert.Equal(expected["Found"], actual["Found"]);
        Assert.All(["BlackPoint", "WhitePoint"], point => Assert.Equal((int)expected[point], (int)actual[point], 8.0));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ARoundThingOnAPlainGroundAndASkyAboveTheHorizonHaveNoBorder(bool isRound)
    {
        var pale = Grid.Of(Spoil(Photograph("astronaut"), "flat"));
        bool IsGround(int x, int y) => isRound ? double.Hypot(x - 128, 1.5 * (y - 128)) > 100 : y < 90;
        RasterImage image = pale.Map((x, y, channel) => IsGround(x, y) ? 255 : pale[x, y, channel]).ToImage(8);
        Assert.Contains(System.Numerics.Vector3.One, ToneSample.Of(image).Cells);
    }

    [Fact]
    public void ForceLeavesAPictureWithoutContrastAlone()
    {
        var random = new PCG(1, 5);
        RasterImage blank = Pictures.Draw(64, 64, 3, (_, _, _) => random.Between(118, 122));
        Compare.Same(blank, new ToneOptimizer { Force = true }.Apply(blank));
    }

    [CorpusFact]
    public void ACurveDoesNotHideAnOldPrintsGrain()
    {
        RasterImage print = FromCorpus("old-prints/b.webp"), toned = Default.Apply(print);
        Assert.True(toned.Changed);
        Assert.InRange(ImageDamage.Measure(toned).Sigma / ImageDamage.Measure(print).Sigma, 1, 2);
        Assert.True(ImageDamage.Measure(toned).NeedsRepair);
    }

    [Fact]
    public void TheNoiseBeforeACurveIsThatOfTheWholePictureUntilItIsFiltered()
    {
        (Grid flat, PCG random) = (Grid.Of(Spoil(Photograph("coffee"), "flat")), new PCG(1, 6));
        RasterImage noisy = flat.Map((x, y, channel) => flat[x, y, channel] + random.Between(-8, 8)).ToImage(8);
        Assert.Equal(ImageDamage.Measure(noisy).Sigma, new NoiseBeforeCurve(noisy, gain: 1).Sigma, 0.05);

        RasterImage toned = Default.Apply(noisy);
        Assert.NotNull(toned.Crop(0, 0, 100, 100).Facts.NoiseBeforeCurve);
        Assert.Null(new ImageRepairer().Apply(toned).Facts.NoiseBeforeCurve);
    }

    [CorpusFact]
    public void TheChainLeavesItsOwnResultsAlone() => Assert.All(
        ["old-prints/b.webp", "old-prints/c.webp", "dark/780_real.webp", "faded/kodim04.jpg", "faded/kodim13.jpg"],
        name =>
        {
            RasterImage saved = Pictures.Decode(Pictures.Encode(Chain(FromCorpus(name)), ".png"));
            Assert.False(Chain(saved).Changed, name);
        });

    private static RasterImage Chain(RasterImage image) => new ImageRepairer().Apply(Default.Apply(image));

    private static RasterImage FromCorpus(string name) => Pictures.Decode(File.ReadAllBytes(Path.Combine(Pictures.Corpus, name)));
}
