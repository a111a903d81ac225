using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

public class EncodingStepTests
{
    [Theory]
    [InlineData("reported/q60.jpg", ".jpg", null, "")]
    [InlineData("reported/q60.jpg", ".png", 30, "")]
    [InlineData("reported/q60.jpg", ".jpg", 30, "Export-Image (Format=JPEG, Quality=30)")]
    [InlineData("reported/q60.jpg", ".webp", null, "Export-Image (Format=WebP, Quality=92)")]
    [InlineData("everyday/plain.png", ".webp", null, "")]
    [InlineData("everyday/plain.png", ".jpg", null, "Export-Image (Format=JPEG, Quality=92)")]
    [InlineData("everyday/profile.webp", ".webp", null, "")]
    [InlineData("everyday/deep.png", ".tif", null, "")]
    [InlineData("reported/12bit-in-16.png", ".bmp", null, "Export-Image (BitDepth=8)")]
    [InlineData("everyday/cutout-on-white.png", ".bmp", null, "Export-Image (Background=#FFFFFF)")]
    public void AStepIsNotedOnlyWhereThePixelsChange(string source, string extension, int? quality, string expected)
    {
        var request = new WriteRequest { Quality = quality };
        RasterImage image = Pictures.Load(source), written = Pictures.Decode(Pictures.Encode(image, extension, request));
        Assert.Equal(expected, string.Join(" | ", request.Steps));
        Assert.Equal(expected.Length == 0, image.Samples.SequenceEqual(written.Samples));
        Assert.Equal(expected.Contains("Background", StringComparison.Ordinal), request.Dropped.Contains("the transparency"));
    }

    [Fact]
    public void ChannelsAndBitsThatHoldNothingAreNoLoss()
    {
        ushort[] opaque = [.. Enumerable.Range(0, 64).Select(index => (ushort)(index % 4 == 3 ? 65535 : 257 * index))];
        var request = new WriteRequest();
        Pictures.Encode(RasterImage.FromSamples16(4, 4, 4, opaque), ".bmp", request);
        Assert.Empty(request.Steps);
        Assert.Empty(request.Dropped);
    }

    [Theory]
    [InlineData("everyday/plain.png", ".jpg")]
    [InlineData("reported/q60.jpg", ".jpg")]
    [InlineData("reported/q60.jpg", ".webp")]
    public void ACapThatIsMetChangesNothing(string source, string extension) => Assert.Equal(
        Pictures.Encode(Pictures.Load(source), extension),
        Pictures.Encode(Pictures.Load(source), extension, new WriteRequest { MaxBytes = 1 << 20 }));

    [ToolFact("identify")]
    public void ACapNeverGivesAJpegAHigherQualityThanItHad()
    {
        RasterImage image = Pictures.Load("reported/q60.jpg");
        byte[] capped = Pictures.Encode(image, ".jpg", new WriteRequest { MaxBytes = Pictures.Encode(image, ".jpg").Length - 1 });
        Assert.InRange(int.Parse(Tools.Run("identify", ["-format", "%Q", "-"], capped), provider: null), 40, 60);
    }

    [Fact]
    public void ThePartsOfAPageKeepTheirOrderInATiff()
    {
        RasterImage Part(int page, int part) =>
            Pictures.Draw(10 * page + part, 1, 1, (_, _, _) => 9).WithOrigin(new ImageOrigin("test") { Page = page }).AsPart(part, 2);
        FilePieces file = ImageWriter.Encode(ImageFormat.Tiff, [Part(2, 2), Part(1, 2), Part(2, 1), Part(1, 1)], new WriteRequest());
        Assert.Equal([11, 12, 21, 22], Pictures.Read(file.ToArray()).Pages.Select(page => page.Width));
    }
}
