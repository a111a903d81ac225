using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

public class StandardResizerTests
{
    [Fact]
    public void ABoxHalvingAveragesInEveryLayout() => Property.ForPictures((picture, _) =>
    {
        var source = Grid.Of(picture);
        RasterImage doubled = Grid.From(2 * picture.Width, 2 * picture.Height, picture.Channels, (x, y, c) =>
            c == source.Channels ? 255 : 0.9 * source[x / 2, y / 2, c] + (x % 2 + y % 2) * 8).ToImage(picture.BitDepth);
        var large = Grid.Of(doubled);
        Compare.ToTwin(
            source.Map((x, y, c) => (large[2 * x, 2 * y, c] + large[2 * x + 1, 2 * y, c] + large[2 * x, 2 * y + 1, c] + large[2 * x + 1, 2 * y + 1, c]) / 4),
            StandardResizer.Resize(doubled, picture.Layout, "Box"));
    });

    [Theory]
    [InlineData(1, 8, 188)]
    [InlineData(4, 8, 188)]
    [InlineData(3, 16, 48192)]
    public void LinearLightAveragesACheckerToItsBrightness(int channels, int bitDepth, int expected)
    {
        RasterImage checker = Grid.From(16, 16, channels, (x, y, c) => c == 3 ? 200 : (x + y) % 2 * 255).ToImage(bitDepth);
        int[] pixel = StandardResizer.Resize(checker, checker.Layout with { Width = 8, Height = 8 }, "Box", linear: true).GetPixel(4, 4);
        Assert.Equal(expected, pixel[0], bitDepth == 8 ? 0.0 : 2.0);
        Assert.Equal(channels == 4 ? 200 : pixel[0], pixel[^1]);
    }

    [Fact]
    public void LinearLightLeavesEveryFlatLevelAsItIs() => Assert.All(Enumerable.Range(0, 256), level => Assert.Equal(
        [level], StandardResizer.Resize(Pictures.Draw(4, 4, 1, (_, _, _) => level), new PixelLayout(2, 2, 1, 8), "Lanczos", linear: true).GetPixel(0, 0)));

    [Fact]
    public void AResultOfOverAGibibyteIsMade()
    {
        RasterImage corners = RasterImage.FromSamples16(2, 1, 3, [1, 2, 3, 40000, 50000, 60000]);
        RasterImage result = StandardResizer.Resize(corners, corners.Layout with { Width = 13500, Height = 13500 }, "NearestNeighbor");
        Assert.Equal([1, 2, 3], result.GetPixel(0, 0));
        Assert.Equal([40000, 50000, 60000], result.GetPixel(13499, 13499));
    }

    [Fact]
    public void ARowTooLongToResampleIsThatPicturesError()
    {
        RasterImage dot = RasterImage.FromSamples(1, 1, 1, [9]);
        ImageException error = Assert.Throws<ImageException>(() => StandardResizer.Resize(dot, dot.Layout with { Width = 200_000_000 }, "Box"));
        Assert.Equal(ImageFault.ImageTooLarge, error.Fault);
    }

    [Fact]
    public void HiddenColourNeverShows()
    {
        static byte[] Visible(string name) =>
            [.. StandardResizer.Resize(Pictures.Load(name), new PixelLayout(60, 40, 4, 8), "Lanczos").Samples.Chunk(4).Where(pixel => pixel[3] > 0).SelectMany(pixel => pixel)];
        Assert.Equal(Visible("everyday/cutout-on-black.png"), Visible("everyday/cutout-on-white.png"));
    }
}
