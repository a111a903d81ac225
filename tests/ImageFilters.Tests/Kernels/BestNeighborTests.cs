using CsCheck;

namespace ImageFilters.Tests.Kernels;

public class BestNeighborTests
{
    public static TheoryData<Interpolation, PixelGrid> Separable => new()
    {
        { Interpolation.Pchip, PixelGrid.Center }, { Interpolation.Pchip, PixelGrid.Corner }, { Interpolation.Bilinear, PixelGrid.Center },
        { Interpolation.Bicubic, PixelGrid.Corner }, { Interpolation.Bicubic, PixelGrid.Center }, { Interpolation.Lanczos, PixelGrid.Center },
        { Interpolation.SharpSinc, PixelGrid.Center },
    };

    [Theory]
    [MemberData(nameof(Separable))]
    public void TheInterpolationMatchesItsTwin(Interpolation method, PixelGrid grid) => Property.ForPictures(
        (image, random) =>
        {
            var resizer = new BestNeighborResizer { Factor = random.Pick(Gen.Int[2, image.Layout.Pixels > 200 ? 3 : 8]), Beta = 0, Grid = grid, Interpolation = method };
            Compare.ToTwin(EnlargementTwin.Interpolate(Grid.Of(image), resizer.Factor, grid, method), resizer.Apply(image));
        },
        maxSide: 14);

    [Theory]
    [InlineData(PixelGrid.Center)]
    [InlineData(PixelGrid.Corner)]
    public void TheChoiceOfNeighbourMatchesItsTwin(PixelGrid grid) => Property.ForPictures(
        (image, random) =>
        {
            // An odd factor puts no output pixel halfway between two source pixels, where the choice is a tie.
            (int factor, double beta, int window) = (image.Layout.Pixels > 200 ? 3 : 5, random.Between(0, 1), 2 * random.Pick(Gen.Int[0, 3]) + 1);
            var source = Grid.Of(image);
            Compare.ToTwin(
                EnlargementTwin.BestNeighbor(source, EnlargementTwin.Interpolate(source, factor, grid, Interpolation.Lanczos), grid, beta, window),
                new BestNeighborResizer { Factor = factor, Beta = beta, WindowSize = window, Grid = grid, Interpolation = Interpolation.Lanczos }.Apply(image));
        },
        maxSide: 10);

    [Fact]
    public void BetaOneAddsNoColour() => Property.ForPictures((image, random) =>
    {
        static IEnumerable<string> Colours(RasterImage picture) => picture.GetSamples().Chunk(picture.Channels).Select(pixel => string.Join(' ', pixel.Take(picture.Layout.Colours)));
        Assert.Subset(Colours(image).ToHashSet(), Colours(new BestNeighborResizer { Factor = random.Pick(Gen.Int[2, 5]), Beta = 1 }.Apply(image)).ToHashSet());
    });

    [Fact]
    public void BetaOneInAWindowOfOneIsNearestNeighbour() => Property.ForPictures((image, random) =>
    {
        int factor = random.Pick(Gen.Int[2, 8]);
        var source = Grid.Of(image);
        Compare.ToTwin(
            Grid.From(image.Width * factor, image.Height * factor, source.Channels, (x, y, c) => source[x / factor, y / factor, c]),
            new BestNeighborResizer { Factor = factor, Beta = 1, WindowSize = 1 }.Apply(image),
            slack: 0);
    });

    [Fact]
    public void AlphaIsInterpolated()
    {
        RasterImage result = new BestNeighborResizer { Interpolation = Interpolation.Bilinear, Beta = 1 }.Apply(RasterImage.FromSamples(2, 1, 2, [90, 0, 200, 200]));
        Assert.Equal([200, 0, 200, 50, 200, 150, 200, 200], result.Samples[..8]);
    }

    [Fact]
    public void AResultOverTheLimitIsRefusedBeforeItIsAllocated()
    {
        RasterImage image = RasterImage.FromSamples(2000, 2000, 1, new byte[2000 * 2000]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        ImageException error = Assert.Throws<ImageException>(() => new BestNeighborResizer { Factor = 8 }.Apply(image));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        Assert.Equal(ImageFault.ImageTooLarge, error.Fault);
        Assert.Contains("16000x16000", error.Message, StringComparison.Ordinal);
    }
}
