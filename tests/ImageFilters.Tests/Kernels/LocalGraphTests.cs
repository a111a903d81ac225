namespace ImageFilters.Tests.Kernels;

public class LocalGraphTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Gms3MatchesItsTwin(bool normalized) => Property.ForPictures((image, random) =>
    {
        (double alpha, double lambda, double threshold) = (random.Between(0.5, 9), random.Between(0, normalized ? 6 : 1), random.Between(5, 120));
        Compare.ToTwin(
            LocalGraphTwin.Gms3(Grid.Of(image), alpha, lambda, threshold, normalized),
            new Gms3Filter { Alpha = alpha, Lambda = lambda, Threshold = threshold, Normalized = normalized }.Apply(image));
    });

    [Fact]
    public void IterationsAreNotRoundedInBetween() => Property.ForPictures((image, _) =>
    {
        var expected = Grid.Of(image);
        for (int pass = 0; pass < 3; pass++)
        {
            expected = LocalGraphTwin.Gms3(expected, 4, 0.2, 40.5, normalized: false);
        }

        Compare.ToTwin(expected, new Gms3Filter { Alpha = 4, Lambda = 0.2, Threshold = 40.5, Iterations = 3 }.Apply(image));
    });

    [Fact]
    public void AChainOfEightLinksJoinsTheWholeWindow()
    {
        // Each level is linked to the next alone, against the order in which the nodes are visited.
        RasterImage window = RasterImage.FromSamples(3, 3, 1, [180, 170, 160, 150, 100, 140, 130, 120, 110]);
        Assert.Equal([140], new Gms3Filter { Alpha = 1000, Lambda = 1, Threshold = 18 }.Apply(window).GetPixel(1, 1));
    }

    [Fact]
    public void ImmerkaerMatchesItsTwin() => Property.ForPictures((image, _) =>
    {
        IReadOnlyList<double> sigmas = NoiseEstimate.Measure(image, NoiseMethod.Immerkaer).ChannelSigma;
        Assert.Equal(image.Layout.Colours, sigmas.Count);
        Assert.All(sigmas, (sigma, channel) => Assert.Equal(LocalGraphTwin.Immerkaer(Grid.Of(image), channel), sigma, 1e-3));
    });

    [Fact]
    public void AnExplicitValueOverridesItsPresetAndIsRecorded()
    {
        RasterImage result = new Gms3Filter { Preset = Gms3Preset.Brisque, Lambda = 0.5, Sigma = 2 }.Apply(Pictures.Load("golden/grey.png"));
        Assert.Equal("Invoke-GMS3Filter (Preset=Brisque, Alpha=7, Lambda=0.5, Threshold=20.34, Sigma=2, Normalized=False, Iterations=1)", Assert.Single(result.History));
    }
}
