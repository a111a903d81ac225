using ImageFilters.Codecs;

namespace ImageFilters.Tests.Kernels;

public class NoiseModelTests
{
    private static readonly RasterImage Cat = Pictures.Load("samples/chelsea.png");

    [Theory]
    [InlineData("samples/chelsea.png", 5)]
    [InlineData("samples/coffee.png", 15)]
    [InlineData("samples/camera.png", 10)]
    [InlineData("samples/astronaut.png", 25)]
    public void WhiteNoiseIsMeasuredWithinOne(string name, double sigma) => Assert.Equal(sigma, Spectral(new Degradation { Sigma = sigma }.Apply(Pictures.Load(name))), 1.0);

    [Theory]
    [InlineData(1, 128, 5)]
    [InlineData(1, 60, 12)]
    [InlineData(1, 128, 30)]
    [InlineData(3, 200, 10)]
    public void NoiseOnAFlatGreyIsNotTakenForStipple(int channels, int level, double sigma) =>
        Assert.Equal(sigma, Spectral(new Degradation { Sigma = sigma }.Apply(Pictures.Draw(200, 200, channels, (_, _, _) => level))), 1.0);

    [Fact]
    public void CorrelatedNoiseIsSeenWhereImmerkaerMissesIt()
    {
        var noise = Grid.Of(new Degradation { Blur = 0.9 }.Apply(new Degradation { Sigma = 20 }.Apply(Pictures.Draw(Cat.Width, Cat.Height, 3, (_, _, _) => 128))));
        var clean = Grid.Of(Cat);
        RasterImage noisy = clean.Map((x, y, c) => clean[x, y, c] + noise[x, y, c] - 128).ToImage(8);
        double truth = 255 / Math.Pow(10, Compare.Psnr(Cat, noisy) / 20);
        Assert.InRange(Spectral(noisy) / truth, 0.75, 1.25);
        Assert.InRange(NoiseEstimate.Measure(noisy, NoiseMethod.Immerkaer).Sigma / truth, 0, 0.5);
    }

    [Fact]
    public void ClippedAndBlankAreasDoNotHideTheNoise()
    {
        var noisy = Grid.Of(new Degradation { Sigma = 10 }.Apply(Cat));
        Assert.Equal(10, Spectral(noisy.Map((x, y, c) => y < 100 ? 255 : x < 100 ? 40 : noisy[x, y, c]).ToImage(8)), 1.0);
    }

    [Theory]
    [InlineData("samples/astronaut.png", 24)]
    [InlineData("samples/coffee.png", 20)]
    [InlineData("samples/camera.png", 32)]
    public void SmallPrintOnWhiteIsNotNoise(string name, int side)
    {
        RasterImage photo = Pictures.Load(name);
        var small = Grid.Of(StandardResizer.Resize(photo, photo.Layout with { Width = side, Height = side }, "Bicubic"));
        RasterImage page = Pictures.Draw(200, 200, photo.Channels, (x, y, c) => x is >= 50 and < 150 && y is >= 50 and < 150 ? small[x % side, y % side, c] : 255);
        Assert.InRange(Spectral(page), 0, 4);
    }

    [Fact]
    public void TheReportedPrintOnWhiteIsNotNoise() => Assert.InRange(Spectral(Pictures.Load("reported/print-on-white.png")), 0, 3);

    [Fact]
    public void JpegBlocksAreNotTakenForHeavyNoise() => Assert.InRange(Spectral(Pictures.Decode(Pictures.Encode(Cat, ".jpg", new WriteRequest { Quality = 30 }))), 0, 4);

    [Fact]
    public void NoiseIsMeasuredByBrightness()
    {
        var noise = Grid.Of(new Degradation { Sigma = 8 }.Apply(Pictures.Draw(256, 256, 3, (_, _, _) => 128)));
        RasterImage twoGreys = noise.Map((x, y, c) => x < 128 ? 48 + 1.5 * (noise[x, y, c] - 128) : 208 + noise[x, y, c] - 128).ToImage(8);
        NoiseModel model = SpectralEstimator.Shape(twoGreys, sigma: 10, null);
        Assert.Equal(10, model.Sigma, 1e-9);
        Assert.Equal(1.5, Math.Sqrt(model.Gains[1] / model.Gains[6]), 0.1);
    }

    [Fact]
    public void EachChannelGetsItsOwnSigma()
    {
        var noise = Grid.Of(new Degradation { Sigma = 4 }.Apply(Grid.From(200, 200, 3, (_, _, _) => 128).ToImage(16)));
        IReadOnlyList<double> sigmas = NoiseEstimate.Measure(noise.Map((x, y, c) => 128 + (c + 2) / 2.0 * (noise[x, y, c] - 128)).ToImage(16), NoiseMethod.Spectral).ChannelSigma;
        Assert.All(sigmas, (sigma, c) => Assert.Equal(2 * c + 4, sigma, 0.7));
    }

    private static double Spectral(RasterImage image) => NoiseEstimate.Measure(image, NoiseMethod.Spectral).Sigma;
}
