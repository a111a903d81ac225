using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>What is written can be read, and what is refused is refused by its true cause.</summary>
public class LimitTests
{
    private static readonly RasterImage Dot = RasterImage.FromSamples(1, 1, 3, [10, 20, 30]);

    [Theory]
    [InlineData(".png")]
    [InlineData(".tif")]
    [InlineData(".webp")]
    [InlineData(".bmp")]
    [InlineData(".avif")]
    public void ALargeProfileIsWrittenAndRead(string extension)
    {
        RasterImage image = WithProfile(17 << 20);
        Assert.True(
            Pictures.Decode(Pictures.Encode(image, extension)).Metadata.IccProfile.AsSpan().SequenceEqual(image.Metadata.IccProfile));
    }

    [Theory]
    [InlineData(".jpg", 17, "too large for JPEG")]
    [InlineData(".jxl", 17, "too large for JPEG XL")]
    [InlineData(".png", 33, "colour profile is too large: over the limit of 32 MB")]
    public void AProfileThatCouldNotBeReadIsNotWritten(string extension, int megabytes, string cause) =>
        AssertTooLarge(cause, () => Pictures.Encode(WithProfile(megabytes << 20), extension));

    [Theory]
    [InlineData("iCCP", "name\0\0", "colour profile")]
    [InlineData("iTXt", "XML:com.adobe.xmp\0\u0001\0\0\0", "XMP")]
    public void InflatingStopsAtTheLimit(string type, string start, string name)
    {
        byte[] png = Pictures.Encode(Dot, ".png"), deflated = Zlib.Compress(new byte[MetadataLimits.MaxBytes + 1]);
        byte[] file = [.. png[..33], .. PngChunk.Build(type, [.. System.Text.Encoding.Latin1.GetBytes(start), .. deflated]), .. png[33..]];
        AssertTooLarge($"Its {name} is too large", () => Pictures.Decode(file));
    }

    [Fact]
    public void XmpPastTheLimitIsRefusedInEveryContainer()
    {
        byte[] packet = new byte[MetadataLimits.MaxBytes + 2];
        byte[] webp =
            ImageFormat.ForExtension(".webp").Encode(Dot.WithMetadata(new() { Xmp = packet }), null, new WriteRequest()).ToArray();
        byte[] tiff = TiffFiles.Build(TiffFiles.Page(Dot, (TiffField.Xmp, Tag.OfBytes(TagType.Byte, packet))));
        byte[] part = JpegSegment.Build(JpegSegment.App1, [.. ExtendedXmp.Prefix, .. new byte[65_000]]);
        byte[] bare = Pictures.Encode(Dot, ".jpg");
        byte[] jpeg =
            new FilePieces([bare.AsMemory(..2), .. Enumerable.Repeat<ReadOnlyMemory<byte>>(part, 520), bare.AsMemory(2..)]).ToArray();
        Assert.All([webp, tiff, jpeg], file =>
        {
            AssertTooLarge("Its XMP is too large", () => Pictures.Decode(file));
            AssertTooLarge("Its XMP is too large", () => Pictures.InfoOf(file));
        });
    }

    [Fact]
    public void ATiffTakesAsManyPagesAsCanBeRead()
    {
        using var file = new MemoryStream();
        PageWriter writer = ImageFormat.Tiff.BeginPages(file, new WriteRequest { Combines = true });
        for (int page = 0; page < PixelLimit.MaxPages; page++)
        {
            writer.Add(Dot);
        }

        AssertTooLarge("too many pages", () => writer.Add(Dot));
        writer.Finish();
        Assert.Equal(PixelLimit.MaxPages, Pictures.InfoOf(file.ToArray()).PageCount);
    }

    [Fact]
    public void ABugOfOurOwnIsNeverCalledDamage()
    {
        Assert.Throws<IndexOutOfRangeException>(() => ImageReader.Translating(ImageFormat.Png, () => Dot.SampleAt(3)));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => ImageReader.Translating(ImageFormat.Png, () => new PngChunk("", default).Data.Length));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => ImageWriter.Translating(ImageFormat.Png, () => new PngChunk("", default).Data.Length));
    }

    [Fact]
    public void ALibrarysSlipIsDamageAndItsTextIsNotShown()
    {
        var error = Assert.Throws<ImageException>(
            () => ImageReader.Translating(ImageFormat.Png, () => Sdcb.SimdCodecs.Png.PngWriter.EncodeRgb8([], 5, 5)));
        Assert.Equal("The PNG is damaged: its data is not valid.", error.Message);
    }

    private static RasterImage WithProfile(int bytes)
    {
        byte[] profile = new byte[bytes];
        NamedColours.AdobeRgb.ToProfile(grey: false).CopyTo(profile, 0);
        return Dot.WithMetadata(new ImageMetadata { IccProfile = profile });
    }

    private static void AssertTooLarge(string cause, Action work)
    {
        ImageException error = Assert.Throws<ImageException>(work);
        Assert.Equal(ImageFault.ImageTooLarge, error.Fault);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }
}
