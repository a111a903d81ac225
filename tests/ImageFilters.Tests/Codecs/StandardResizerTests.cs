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

    [Fact]
    public void HiddenColourNeverShows()
    {
        static byte[] Visible(string name) =>
            [.. StandardResizer.Resize(Pictures.Load(name), new PixelLayout(60, 40, 4, 8), "Lanczos").Samples.Chunk(4).Where(pixel => pixel[3] > 0).SelectMany(pixel => pixel)];
        Assert.Equal(Visible("everyday/cutout-on-black.png"), Visible("everyday/cutout-on-white.png"));
    }
}
