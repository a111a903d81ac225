using ImageFilters.Codecs;
using static ImageFilters.Tests.PdfFiles;

namespace ImageFilters.Tests.Pdf;

/// <summary>Pictures to a new PDF.</summary>
public class PdfWritingTests
{
    [ToolTheory("qpdf")]
    [InlineData("everyday/plain.png", "FlateDecode")]
    [InlineData("everyday/deep.png", "FlateDecode")]
    [InlineData("everyday/profile.png", "ICCBased")]
    [InlineData("everyday/palette.png", "FlateDecode")]
    [InlineData("everyday/fax.tif", "CCITTFaxDecode")]
    [InlineData("reported/checker.png", "/Image")]
    [InlineData("everyday/phone.jpg", "DCTDecode")]
    [InlineData("everyday/profile.jpg", "ICCBased")]
    [InlineData("reported/dnl-height0.jpg", "DCTDecode")]
    [InlineData("reported/mjpeg-no-dht.jpg", "DCTDecode")]
    public void APictureComesBackAsItWas(string name, string coding)
    {
        RasterImage picture = Pictures.Load(name);
        byte[] file = Write([picture]);
        Checked(file);
        Assert.Contains(coding, Text(file), StringComparison.Ordinal);
        RasterImage again = Pictures.Decode(file), onWhite = ImageWriter.Fit(picture, ImageFormat.Pdf, new WriteRequest());
        Assert.Equal(onWhite.Layout, again.Layout);
        Assert.Equal(onWhite.Samples, again.Samples);
        Assert.Equal(picture.Info.Dpi ?? 96, again.Info.Dpi.Value, 0.05);
        Assert.Equal(picture.Info.ColorProfile, again.Info.ColorProfile);
        Assert.Equal(file, Write([picture]));
    }

    [Theory]
    [InlineData("everyday/profile.jpg")]
    [InlineData("everyday/progressive.jpg")]
    [InlineData("everyday/grey.jpg")]
    public void AnUnchangedJpegGoesInByteForByteEvenIfItIsTurned(string name)
    {
        RasterImage turned = Pictures.Load(name).Turned(QuarterTurn.Right, null);
        byte[] file = Write([turned]);
        Assert.True(file.AsSpan().IndexOf(Pictures.Bytes(name)) > 0);
        Assert.Equal(turned.Samples, Pictures.Decode(file).Samples);
    }

    [Fact]
    public void StrippingReachesTheExifWithinAJpegAndLosesNoPixel()
    {
        RasterImage photo = Pictures.Load("everyday/phone.jpg"), inPdf = Pictures.Decode(Write([photo]));
        Assert.Contains("Exif", Text(Write([inPdf])), StringComparison.Ordinal);
        foreach (byte[] file in new[] { photo, inPdf }.Select(image => Write([image], new WriteRequest { StripMetadata = true })))
        {
            Assert.DoesNotContain("Exif", Text(file), StringComparison.Ordinal);
            Assert.Equal(photo.Samples, Pictures.Decode(file).Samples);
        }
    }

    [Fact]
    public void AChangedJpegIsAJpegAgainAndBlackAndWhiteNeverIs()
    {
        RasterImage photo = Pictures.Load("everyday/grey.jpg").Crop(0, 0, 64, 48);
        RasterImage ink =
            photo.WithSamples(photo.Layout, Array.ConvertAll(photo.Samples, level => level < 128 ? byte.MinValue : byte.MaxValue));
        Assert.Contains("DCTDecode", Text(Write([photo])), StringComparison.Ordinal);
        Assert.Contains("CCITTFaxDecode", Text(Write([ink], new WriteRequest { Quality = 50 })), StringComparison.Ordinal);
        Assert.Equal(50, Pictures.InfoOf(Write([Photo], new WriteRequest { Quality = 50 })).JpegQuality);
    }

    [Theory]
    [InlineData(".pdf")]
    [InlineData(".tif")]
    public void CombinedPagesKeepTheOrderTheyCameIn(string extension)
    {
        IReadOnlyList<RasterImage> pages = Pictures.Read(Pictures.Bytes("everyday/pages.tif")).Pages;
        RasterImage scan = Pictures.Decode(OnePage(Grey));
        RasterImage[] mixed = [pages[1], scan, scan, Photo, pages[0], scan];
        ImageFormat format = ImageFormat.ForExtension(extension);
        Assert.Equal(mixed.Select(page => page.Samples), Read(mixed, combines: true));
        Assert.Equal(pages.Select(page => page.Samples), Read([.. pages.Reverse()], combines: false));

        IEnumerable<byte[]> Read(RasterImage[] given, bool combines) =>
            Pictures.Read(ImageWriter.Encode(format, given, new WriteRequest { Combines = combines }).ToArray())
                .Pages.Select(page => page.Samples);
    }

    [Fact]
    public void APdfIsFittedToANumberOfBytes()
    {
        RasterImage[] photos = [Pictures.Load("samples/chelsea.png"), Pictures.Load("samples/rocket.jpg")];
        IReadOnlyList<RasterImage> pages = Pictures.Read(Write(photos, new WriteRequest { Combines = true })).Pages;
        var request = new WriteRequest { MaxBytes = 40_000 };
        Assert.InRange(Write(pages, request).Length, 30_000, 40_000);
        Assert.NotNull(request.ChosenQuality);
        foreach (WriteRequest hopeless in (WriteRequest[])[new() { MaxBytes = 4000 }, new() { MaxBytes = 40_000, Combines = true }])
        {
            Assert.Equal(ImageFault.MaxBytesExceeded, Assert.Throws<ImageException>(() => Write(pages, hopeless)).Fault);
        }
    }

    [Fact]
    public void TheMarkIsSetAndTakenOffAgain()
    {
        byte[] marked = Write([Photo], new WriteRequest { MarksResult = true });
        Assert.True(Pictures.IsMarked(marked));
        Assert.False(Pictures.IsMarked(Write([Pictures.Decode(marked)])));
        Assert.True(
            ImageReader.IsMarkedBeside(new MemoryStream(Write([Photo], new WriteRequest { MarksResult = true, IsBesideSource = true }))));
    }
}
