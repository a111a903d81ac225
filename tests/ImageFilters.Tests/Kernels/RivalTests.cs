using CsCheck;

namespace ImageFilters.Tests.Kernels;

public class RivalTests
{
    /// <summary>For the two methods that feed their results back, where single precision's error grows.</summary>
    private const double RecursiveSlack = 0.1;

    [Fact]
    public void AdaptiveUnsharpMatchesItsTwin() => Property.ForPictures((image, _) =>
        Compare.ToTwin(RivalTwin.AdaptiveUnsharp(Grid.Of(image)), Apply(ClassicMethod.AdaptiveUnsharp, image), RecursiveSlack));

    [Fact]
    public void ConstrainedUnsharpMatchesItsTwin() => Property.ForPictures((image, random) =>
    {
        double sigma = random.Between(1, 20);
        Compare.ToTwin(RivalTwin.ConstrainedUnsharp(Grid.Of(image), sigma), Apply(ClassicMethod.ConstrainedUnsharp, image, sigma));
    });

    [Fact]
    public void AdaptiveBilateralMatchesItsTwin() => Property.ForPictures((image, random) =>
    {
        double sigma = random.Between(1, 20);
        Compare.ToTwin(RivalTwin.AdaptiveBilateral(Grid.Of(image), sigma), Apply(ClassicMethod.AdaptiveBilateral, image, sigma));
    });

    [Fact]
    public void DiffusionMatchesItsTwin() => Property.ForPictures((image, _) =>
        Compare.ToTwin(RivalTwin.Diffusion(Grid.Of(image)), Apply(ClassicMethod.Diffusion, image), RecursiveSlack));

    [Fact]
    public void DifferenceOfSmoothersMatchesItsTwin() => Property.ForPictures(
        (image, random) =>
        {
            double sigma = random.Between(3, 40);
            Compare.ToTwin(RivalTwin.DifferenceOfSmoothers(Grid.Of(image), sigma), Apply(ClassicMethod.DifferenceOfSmoothers, image, sigma));
        },
        randomSizes: 3,
        maxSide: 20);

    [Theory]
    [InlineData(ClassicMethod.AdaptiveUnsharp, -0.5)]
    [InlineData(ClassicMethod.ConstrainedUnsharp, 0)]
    [InlineData(ClassicMethod.AdaptiveBilateral, 1)]
    [InlineData(ClassicMethod.Diffusion, 0)]
    [InlineData(ClassicMethod.DifferenceOfSmoothers, 1)]
    public void WithNoParameterASoftNoisyFaceGetsSteeperEdges(ClassicMethod method, double leastGain)
    {
        RasterImage face = Pictures.Load("samples/astronaut.png").Crop(170, 70, 128, 128), spoilt = new Degradation { Blur = 1, Sigma = 5 }.Apply(face);
        RasterImage result = Apply(method, spoilt);
        Assert.InRange(Slope(result) / Slope(spoilt), 1.05, 1.5);
        Assert.InRange(Compare.Psnr(result, face) - Compare.Psnr(spoilt, face), leastGain, 4);

        static double Slope(RasterImage image)
        {
            Grid luma = RivalTwin.Luma(Grid.Of(image));
            double[] slopes = [.. RivalTwin.Pixels(luma).Select(p => double.Hypot(luma[p.X + 1, p.Y] - luma[p.X - 1, p.Y], luma[p.X, p.Y + 1] - luma[p.X, p.Y - 1])).Order()];
            return slopes[slopes.Length * 98 / 100];
        }
    }

    [Fact]
    public void TheNoiseOfTheLumaIsMeasuredWhereOnlyThatIsFiltered()
    {
        RasterImage noisy = new Degradation { Sigma = 10 }.Apply(Pictures.Draw(120, 120, 3, (_, _, _) => 128));
        double Sigma(ClassicMethod method) => (double)Apply(method, noisy).History.GetSteps()[^1].Parameters["Sigma"];
        Assert.Equal(10, Sigma(ClassicMethod.AdaptiveBilateral), 0.3);
        Assert.Equal(10 * Math.Sqrt(0.299 * 0.299 + 0.587 * 0.587 + 0.114 * 0.114), Sigma(ClassicMethod.ConstrainedUnsharp), 0.3);
    }

    [Fact]
    public void FuzzyEdgesMatchTheirTwin() => Property.ForPictures((image, _) =>
        Compare.ToTwin(EdgeTwin.Fuzzy(Grid.Of(image)), new EdgeMapper { Method = EdgeMethod.Fuzzy }.Apply(image)));

    [Theory]
    [InlineData("golden/colour.png", 67, 45)]
    [InlineData("golden/grey.png", 1, 9)]
    [InlineData("samples/camera.png", 300, 90)]
    public void CannyMatchesItsTwin(string name, int width, int height)
    {
        RasterImage whole = Pictures.Load(name), image = whole.Crop(0, (whole.Height - height) / 4, width, height);
        Compare.ToTwin(EdgeTwin.Canny(Grid.Of(image)), new EdgeMapper { Method = EdgeMethod.Canny }.Apply(image), tiedShare: 0.001);
    }

    [Fact]
    public void CannyDrawsOneThinLineOnAStepAndNothingOnAFlatPicture()
    {
        var canny = new EdgeMapper { Method = EdgeMethod.Canny };
        Assert.All(canny.Apply(Pictures.Draw(40, 9, 3, (x, _, _) => x < 20 ? 50 : 200)).Samples.Chunk(40), row =>
            Assert.InRange(Assert.Single(row.Index(), pixel => pixel.Item != 255).Index, 19, 20));
        Assert.All(canny.Apply(Pictures.Draw(20, 9, 1, (_, _, _) => 77)).Samples, level => Assert.Equal(255, level));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(64, 30)]
    [InlineData(200, 60)]
    public unsafe void HysteresisFindsWhatAFloodFillFinds(int width, int height)
    {
        // With two fifths of the pixels weak, they form winding paths that cross the whole picture.
        var random = new PCG(1, (ulong)width);
        var values = Grid.From(width, height, 1, (_, _, _) => (float)random.Between(0, 1));
        using var picture = new FloatPicture(width, height, 1);
        RivalTwin.Pixels(values).ToList().ForEach(p => picture.Row(0, p.Y)[p.X] = (float)values[p.X, p.Y]);
        var found = new Hysteresis(picture, 0.6f, 0.997f, null);
        Assert.Equal(EdgeTwin.Connected(values, 0.6f, 0.997f).Order(), RivalTwin.Pixels(values).Where(p => (found.EdgesFrom(p.X, p.Y) & 1) == 1).Order());
    }

    private static RasterImage Apply(ClassicMethod method, RasterImage image, double? sigma = null) => new ClassicFilter { Method = method, Sigma = sigma }.Apply(image);
}
