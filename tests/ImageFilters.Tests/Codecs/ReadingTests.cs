using System.Text;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

public class ReadingTests
{
    private static readonly RasterImage Plain = Pictures.Load("everyday/plain.png");

    [Theory]
    [InlineData("progressive.jpg", 3)]
    [InlineData("stray-byte.jpg", 3)]
    [InlineData("orientation-zero.jpg", 3)]
    [InlineData("two-pictures.jpg", 3)]
    [InlineData("cmyk.jpg", 3)]
    [InlineData("really-a-png.JPG", 3)]
    [InlineData("palette.png", 3)]
    [InlineData("tiled.tif", 3)]
    [InlineData("profile.webp", 3)]
    [InlineData("phone.jpg", 3)]
    public void ShowsThePhotograph(string name, int channels)
    {
        RasterImage image = Pictures.Load($"everyday/{name}");
        Assert.Equal(channels, image.Channels);
        Assert.InRange(Compare.Psnr(Plain, image), 28, double.PositiveInfinity);
    }

    /// <summary>cjxl reads it through libpng, as browsers do.</summary>
    [ToolFact("cjxl", "djxl")]
    public void AnIndexBeyondThePaletteIsBlack()
    {
        byte[] file = Pictures.Bytes("reported/others/index-beyond-palette.png");
        DecodedFile read = Pictures.Read(file);
        RasterImage expected = OtherDecoders.Djxl(Tools.Convert("cjxl", "-d 0", file, ".png", ".jxl"));
        Assert.Equal(OtherDecoders.AsRgba64(expected), OtherDecoders.AsRgba64(read.Pages[0]));
        Assert.Contains(read.Pages[0].Samples.Chunk(3), pixel => pixel is [0, 0, 0]);
        Assert.Contains("palette", Assert.Single(read.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void GreyAndBilevelAreOneChannel()
    {
        RasterImage fax = Pictures.Load("everyday/fax.tif"), grey = Pictures.Load("everyday/grey.jpg");
        Assert.Equal((1, 8, 1), (fax.Channels, fax.BitDepth, grey.Channels));
        Assert.Equal(OtherDecoders.AsRgba64(OtherDecoders.ImageSharp(Pictures.Bytes("everyday/fax.tif"))), OtherDecoders.AsRgba64(fax));
        Assert.InRange(Compare.Psnr(OtherDecoders.ImageSharp(Pictures.Bytes("everyday/grey.jpg")), grey), 50, double.PositiveInfinity);
    }

    [Theory]
    [InlineData("animated.png")]
    [InlineData("animated.webp")]
    public void AnAnimationNeedsAFrame(string name)
    {
        Assert.Equal(ImageFault.AnimatedImage, FaultOf(SeedFiles.All[name]).Fault);
        Assert.Equal([120, 120, 120], Pictures.Read(SeedFiles.All[name], frame: 2).Pages[0].GetPixel(3, 3)[..3]);
        Assert.Equal(ImageFault.FrameNotFound, Assert.Throws<ImageException>(() => Pictures.Read(SeedFiles.All[name], frame: 4)).Fault);
    }

    [Theory]
    [InlineData("phone.jpg")]
    [InlineData("progressive.jpg")]
    [InlineData("restarts.jpg")]
    [InlineData("deep.png")]
    [InlineData("deep.tif")]
    [InlineData("profile.tif")]
    [InlineData("pages.tif")]
    [InlineData("lossless.webp")]
    [InlineData("still.gif")]
    [InlineData("metadata.bmp")]
    [InlineData("packed.bmp")]
    public void ACutFileIsCalledTruncated(string name) => Assert.Equal(ImageFault.TruncatedImage, FaultOf(SeedFiles.All[name][..^(SeedFiles.All[name].Length / 5)]).Fault);

    [Theory]
    [InlineData("phone.jpg")]
    [InlineData("restarts.jpg")]
    public void AnEndMarkerDoesNotHideACut(string name) => Assert.All(Enumerable.Range(1, 200), step =>
        Assert.Contains("truncated", FaultOf([.. SeedFiles.All[name][..^(4 + 5 * step)], 0xFF, 0xD9]).Message, StringComparison.Ordinal));

    [Theory]
    [InlineData("phone.jpg", 2)]
    [InlineData("progressive.jpg", 2)]
    [InlineData("deep.png", 12)]
    public void AFileThatLacksOnlyItsEndMarkerIsWhole(string name, int markerBytes) =>
        Compare.Same(Pictures.Decode(SeedFiles.All[name]), Pictures.Decode(SeedFiles.All[name][..^markerBytes]));

    [Theory]
    [InlineData("\0\0\0\u001Cftypavif", "AVIF")]
    [InlineData("\0\0\0\u0018ftypcrx ", "camera raw")]
    [InlineData("II*\0\u0010\0\0\0CR\u0002\0\0\0\0\0\u0001\0\0\u0001\u0003\0\u0001\0\0\0\u0001\0\0\0\0\0\0\0", "camera raw")]
    [InlineData("II*\0\u0008\0\0\0\u0001\0\u0012\u00C6\u0001\0\u0004\0\0\0\u0001\u0004\0\0\0\0\0\0", "camera raw")]
    [InlineData("%PDF-1.7", "PDF")]
    [InlineData("BMW service notes, 2019", "text")]
    public void AnotherKindOfFileIsNamed(string start, string kind) => Assert.Contains(kind, FaultOf(Encoding.Latin1.GetBytes(start)).Message, StringComparison.Ordinal);

    [Fact]
    public void ATooLargePictureIsRefusedFromItsHeader()
    {
        using var file = new MemoryStream([.. Pictures.Bytes("everyday/too-large.png"), .. new byte[8 << 20]]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(ImageFault.ImageTooLarge, Assert.Throws<ImageException>(() => ImageReader.Read(file, new ImageOrigin("test"))).Fault);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void TheLimitIsForEachPage()
    {
        Assert.Equal(ImageFault.ImageTooLarge, Assert.Throws<ImageException>(() => Pictures.Read(SeedFiles.All["pages.tif"], maxMegapixels: 0.006)).Fault);
        Assert.Equal([96, 40, 96], Pictures.Read(SeedFiles.All["pages.tif"], maxMegapixels: 0.007).Pages.Select(page => page.Width));
    }

    [Fact]
    public void ACmykProfileIsDroppedWithAWarning()
    {
        byte[] profile = [.. new byte[16], .. "CMYK"u8, .. new byte[120]], cmyk = SeedFiles.All["cmyk.jpg"];
        DecodedFile read = Pictures.Read([.. cmyk[..2], .. JpegSegment.Build(JpegSegment.App2, [.. "ICC_PROFILE\0"u8, 1, 1, .. profile]), .. cmyk[2..]]);
        Assert.Null(read.Pages[0].Metadata.IccProfile);
        Assert.Contains("CMYK", Assert.Single(read.Warnings), StringComparison.Ordinal);
        Assert.Empty(Pictures.Read(cmyk).Warnings);
    }

    [Fact]
    public void ADamagedTextChunkCostsOnlyItself()
    {
        byte[] png = Pictures.Bytes("everyday/plain.png"), text = PngChunk.Build("tEXt", "Title\0cat"u8);
        text[^1] ^= 1;
        DecodedFile read = Pictures.Read([.. png[..33], .. text, .. png[33..]]);
        Compare.Same(Plain, read.Pages[0]);
        Assert.Contains("checksum", Assert.Single(read.Warnings), StringComparison.Ordinal);
    }

    private static ImageException FaultOf(byte[] file) => Assert.Throws<ImageException>(() => Pictures.Read(file));
}
