using System.Security.Cryptography;
using MathNet.Numerics.Statistics;

namespace ImageFilters.Tests.Kernels;

public class DegradationTests
{
    [Fact]
    public void TheBlurMatchesItsTwin() => Property.ForPictures((image, random) =>
    {
        double blur = random.Between(0.3, 1.5);
        Compare.ToTwin(QualityTwin.Blur(Grid.Of(image), blur, (int)Math.Ceiling(4 * blur)), new Degradation { Blur = blur }.Apply(image));
    });

    [Fact]
    public void ZeroStrengthChangesNothing() => Property.ForPictures((image, _) => Compare.Same(image, new Degradation().Apply(image)));

    [Fact]
    public void TheNoiseIsWhiteAndGaussian()
    {
        const int Side = 300;
        double[] noise = [.. new Degradation { Sigma = 10, Seed = 5 }.Apply(Grid.From(Side, Side, 3, (_, _, _) => 128).ToImage(16)).GetSamples().Select(sample => sample / 257.0 - 128)];
        Assert.Equal(0, noise.Mean(), 0.06);
        Assert.Equal(10, noise.StandardDeviation(), 0.05);
        Assert.Equal(0, noise.Kurtosis(), 0.04);
        Assert.All([1, 2, 3, 3 * Side, 3 * 256], lag => Assert.Equal(0, Correlation.Pearson(noise[lag..], noise[..^lag]), 0.008));
    }

    /// <summary>Users keep seeds in their own tests, so these samples may never change.</summary>
    [Fact]
    public void ASeedGivesTheSamePictureEverywhere()
    {
        RasterImage image = Pictures.Load("everyday/deep.png");
        string Hash(int seed) => Convert.ToHexString(SHA256.HashData(new Degradation { Sigma = 10, Blur = 1, Seed = seed }.Apply(image).Samples))[..16];
        Assert.Equal("BA1CC47ED9F20368", Hash(1));
        Assert.NotEqual(Hash(1), Hash(2));
    }
}
