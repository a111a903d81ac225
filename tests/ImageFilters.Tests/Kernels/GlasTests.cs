using CsCheck;

namespace ImageFilters.Tests.Kernels;

public class GlasTests
{
    [Fact]
    public void MatchesItsTwin() => Property.ForPictures(
        (image, random) =>
        {
            var filter = new GlasFilter
            {
                Amount = random.Between(0, 3),
                ChromaAmount = random.Between(0, 1),
                Sensitivity = random.Between(0, 0.7),
                Bandwidth = random.Between(1, 5),
                Radius = random.Pick(Gen.Int[1, 4]),
            };
            Compare.ToTwin(GlasTwin.Apply(Grid.Of(image), filter), filter.Apply(image), slack: 0.05);
        },
        maxSide: 25);

    [Fact]
    public void ASharpEdgeGetsNoHalo()
    {
        RasterImage edge = Pictures.Draw(32, 16, 3, (x, _, _) => x < 16 ? 30 : 225);
        Assert.All(new GlasFilter().Apply(edge).Samples, level => Assert.InRange(level, 29, 226));
    }

    [Fact]
    public void ASoftEdgeGetsSteeper()
    {
        RasterImage soft = new Degradation { Blur = 1.5 }.Apply(Pictures.Draw(32, 16, 1, (x, _, _) => x < 16 ? 80 : 160));
        static int Rise(RasterImage image) => image.GetPixel(16, 8)[0] - image.GetPixel(15, 8)[0];
        Assert.True(Rise(new GlasFilter().Apply(soft)) > 1.1 * Rise(soft));
    }

    [Fact]
    public void ColourSpeckleGoesAndTheGreyEdgeStays()
    {
        // Speckle that leaves the luma alone, on both sides of an edge.
        var random = new PCG(1, 3);
        RasterImage speckled = Grid.FromPixels(40, 40, 3, (x, _) =>
        {
            (double grey, double red, double blue) = (x < 20 ? 60 : 190, random.Between(-20, 20), random.Between(-20, 20));
            return [grey + red, grey - (0.299 * red + 0.114 * blue) / 0.587, grey + blue];
        }).ToImage(8);
        RasterImage result = new GlasFilter().Apply(speckled);

        static double Colourfulness(RasterImage image) => image.Crop(16, 0, 8, 40).Samples.Chunk(3).Average(pixel => Math.Abs(pixel[0] - pixel[2]));
        Assert.True(Colourfulness(result) < 0.4 * Colourfulness(speckled));
        Assert.InRange(result.GetPixel(20, 20)[1] - result.GetPixel(19, 20)[1], 120, 140);
    }
}
