using ImageFilters.Codecs;

namespace ImageFilters.Tests.Codecs;

/// <summary>Pages go in and out one at a time.</summary>
public class PageTests
{
    private static readonly RasterImage Dot = RasterImage.FromSamples(1, 1, 1, [7]);

    [Fact]
    public void AFaxOfFortyPagesIsReadAndStaysAsSmall()
    {
        RasterImage text = Pictures.Load("reported/g4-page.tif");
        byte[] a4 = new byte[2480 * 3508];
        Array.Fill(a4, byte.MaxValue);
        text.Samples.Chunk(text.Width).Index().ToList().ForEach(row => row.Item.CopyTo(a4, row.Index * 2480));
        byte[] strip = LibTiff.ToGroup4(Bilevel.Pack(RasterImage.FromSamples(2480, 3508, 1, a4), blackIsZero: false), 2480, 3508);
        byte[] fax = TiffFiles.Build([.. Enumerable.Repeat(Page, 40)]);

        PageReader reader = ImageReader.OpenPages(new MemoryStream(fax), new ImageOrigin("fax"), null, default);
        RasterImage last = reader.Read(40, default).Image;
        Assert.Equal((40, 40), (reader.Numbers.Count, last.Page));
        Assert.True(last.Samples.AsSpan().SequenceEqual(a4));
        Assert.InRange(Pictures.Encode(last, ".tif").Length, 0, 1.1 * fax.Length / 40);

        byte[] Page(TagTree tags)
        {
            (tags[TiffField.Width], tags[TiffField.Height], tags[TiffField.Compression]) = (Tag.OfLongs(2480), Tag.OfLongs(3508), Tag.OfShorts(4));
            return strip;
        }
    }

    [Fact]
    public void ALongFileIsReadAsItsPagesAreNeededAndMustStayAsItWas()
    {
        RasterImage[] pages = [.. Enumerable.Range(0, 9).Select(number => Pictures.Draw(1201, 997, 1, (x, y, _) => (x * number + y) % 251))];
        byte[] file = TiffFiles.Build([.. pages.Select(page => TiffFiles.Page(page))]);
        Array.Resize(ref file, 130 << 20);
        PageReader reader = ImageReader.OpenPages(new MemoryStream(file), new ReopenedOrigin(file), null, default);
        Assert.All(reader.Numbers, number => Compare.Same(pages[number - 1], reader.Read(number, default).Image));
        Assert.Equal(System.IO.Hashing.XxHash3.HashToUInt64(file), reader.Read(9, default).Image.Origin.ContentHash);
        file[1000]++;
        Assert.Contains("has changed", Assert.Throws<IOException>(() => reader.Read(1, default)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TooManyPagesAreRefusedBeforeAnyIsRead()
    {
        byte[] Pages(int count) => TiffFiles.Build([.. Enumerable.Repeat(TiffFiles.Page(Dot), count)]);
        Assert.Equal(5001, ImageReader.OpenPages(new MemoryStream(Pages(5001)), new ImageOrigin("many"), null, default).Numbers.Count);
        ImageException error = Assert.Throws<ImageException>(() => ImageReader.Open(new MemoryStream(Pages(20_001)), 1, default));
        Assert.Equal((ImageFault.ImageTooLarge, "It has too many pages: over the limit of 20000."), (error.Fault, error.Message));
    }

    [Fact]
    public void ALaterPageThatCannotBeReadIsFoundBeforeTheFirstIsGiven()
    {
        byte[] file = TiffFiles.Build(TiffFiles.Page(Dot), TiffFiles.Page(Dot, (TiffField.Compression, Tag.OfShorts(50000))));
        Assert.Throws<ImageException>(() => ImageReader.OpenPages(new MemoryStream(file), new ImageOrigin("mixed"), null, default));
        Compare.Same(Dot, Pictures.Read(file, frame: 1).Pages[0]);
    }

    [Fact]
    public void PagesAreWrittenInTheirOwnOrder()
    {
        IReadOnlyList<RasterImage> pages = Pictures.Read(Pictures.Bytes("everyday/pages.tif")).Pages;
        using var file = new MemoryStream();
        PageWriter writer = ImageFormat.Tiff.BeginPages(file, new WriteRequest());
        Array.ForEach([pages[1], pages[2], pages[0]], writer.Add);
        writer.Finish();
        Assert.All(pages.Zip(Pictures.Read(file.ToArray()).Pages), pair => Compare.Same(pair.First, pair.Second));
    }

    [Fact]
    public void OldStyleJpegStripsAreOneScan() =>
        Assert.InRange(Compare.Psnr(Pictures.Load("everyday/plain.png"), Pictures.Decode(SeedFiles.All["old-jpeg-strips.tif"])), 30, 99);

    [Theory]
    [InlineData(".png")]
    [InlineData(".tif")]
    public void ABilevelPageStaysSoWhileItIsBlackAndWhite(string extension)
    {
        RasterImage fax = Pictures.Decode(Pictures.Encode(Pictures.Load("everyday/fax.tif"), extension));
        RasterImage grey = fax.WithSamples(fax.Layout, [128, .. fax.Samples[1..]]);
        Assert.All([(fax, 1), (grey, 8)], pair =>
        {
            byte[] file = Pictures.Encode(pair.Item1, extension);
            Assert.Equal(double.PositiveInfinity, Compare.Psnr(pair.Item1, extension == ".png" ? OtherDecoders.ImageSharp(file) : OtherDecoders.LibTiffRgba(file)));
            Assert.Equal(pair.Item2, Pictures.Decode(file).Info.BitDepth);
        });
    }
}
