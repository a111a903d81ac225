using ImageFilters.Codecs;
using static ImageFilters.Tests.PdfFiles;

namespace ImageFilters.Tests.Pdf;

public class PdfReadingTests
{
    private const string Word = "BT /F 6 Tf 2 5 Td (word) Tj ET ";

    [ToolTheory("pdftoppm")]
    [MemberData(nameof(PdfSeeds.Names), MemberType = typeof(PdfSeeds))]
    public void APageIsReadAsPopplerShowsIt(string name)
    {
        byte[] file = PdfSeeds.All[name];
        RasterImage page = Pictures.Decode(file);
        Assert.InRange(Difference(Shown(file), page), 0, PdfSeeds.Tolerance(name));
        ImageInfo info = Pictures.InfoOf(file);
        Assert.Equal(("PDF", page.Width, page.Height, 72, false), (info.Format, info.Width, info.Height, info.Dpi, page.Changed));
    }

    [ToolTheory("tiffcp")]
    [InlineData("g3:1d", "/K 0 /EndOfLine true")]
    [InlineData("g3:1d:fill", "/K 0 /EndOfLine true /EncodedByteAlign true")]
    [InlineData("g3:2d", "/K 4")]
    [InlineData("g3:2d:fill", "/K 4 /EncodedByteAlign true")]
    [InlineData("g4", "/K -1")]
    public void EachFaxCodingIsRead(string compression, string parameters)
    {
        RasterImage print = Pictures.Load("reported/g4-page.tif").Crop(200, 200, 301, 120);
        string polarity = print.Metadata.Encoding.BlackIsZero ? "/BlackIs1 true" : "";
        string entries =
            $"/ColorSpace /DeviceGray /BitsPerComponent 1 /Filter /CCITTFaxDecode /DecodeParms <<{parameters} {polarity} /Columns 301>>";
        Assert.Equal(0, Difference(print, Pictures.Decode(OnePage(Image(entries, Strip(print, compression), 301, 120)))));
    }

    /// <summary>Forms that no TIFF has.</summary>
    [ToolTheory("gs")]
    [InlineData("/K 0")]
    [InlineData("/K 0 /EncodedByteAlign true")]
    [InlineData("/K 0 /EndOfLine true /EncodedByteAlign true")]
    [InlineData("/K 2 /EndOfLine true /EncodedByteAlign true")]
    [InlineData("/K -1 /EncodedByteAlign true")]
    [InlineData("/K -1 /EndOfBlock false")]
    public void TheFaxCodingsOfPostScriptAreRead(string parameters)
    {
        RasterImage print = Pictures.Load("reported/g4-page.tif").Crop(200, 200, 301, 120);
        string settings = $"<<{parameters} /Columns 301>>", bits = Convert.ToHexString(Bilevel.Pack(print, blackIsZero: true));
        string program = $"(%stdout) (w) file {settings} /CCITTFaxEncode filter dup <{bits}> writestring closefile flush";
        byte[] fax = Tools.Run("gs", ["-q", "-dNODISPLAY", "-dBATCH", "-"], Bytes(program));
        string entries = $"/ColorSpace /DeviceGray /BitsPerComponent 1 /Filter /CCITTFaxDecode /DecodeParms {settings}";
        Assert.Equal(0, Difference(print, Pictures.Decode(OnePage(Image(entries, fax, 301, 120)))));
    }

    /// <summary>It is long enough for the codes to reach twelve bits, and for the table to be cleared.</summary>
    [ToolFact("tiffcp")]
    public void LzwIsRead()
    {
        RasterImage photo = Pictures.Load("samples/camera.png");
        string entries = "/ColorSpace /DeviceGray /BitsPerComponent 8 /Filter /LZWDecode";
        Assert.Equal(0, Difference(photo, Pictures.Decode(OnePage(Image(entries, Strip(photo, "lzw:1"), photo.Width, photo.Height)))));
    }

    [ToolTheory("pdftoppm")]
    [InlineData("[0 1 0 1 0 1 0 1]")]
    [InlineData("[1 0 1 0 1 0 1 0]")]
    public void ACmykJpegIsInvertedOnlyByItsDecodeArray(string ranges)
    {
        string entries = $"/ColorSpace /DeviceCMYK /BitsPerComponent 8 /Filter /DCTDecode /Decode {ranges}";
        byte[] file =
            OnePage(Image(entries, Pictures.Bytes("everyday/cmyk.jpg"), 96, 64), "96 0 0 64 0 0 cm /Im Do", "/MediaBox [0 0 96 64]");
        Assert.InRange(Difference(Shown(file), Pictures.Decode(file)), 0, 4);
    }

    [ToolFact("pdftoppm")]
    public void APictureThatIsDrawnAtATiltIsReadUpright()
    {
        byte[] ramp = Pictures.Draw(40, 40, 1, (x, y, _) => 4 * x + 2 * y).Samples;
        byte[] file =
            OnePage(Image("/ColorSpace /DeviceGray /BitsPerComponent 8", ramp, 40, 40), "39.392 6.946 -6.946 39.392 -4 -15 cm /Im Do");
        Assert.InRange(Difference(Shown(file), Pictures.Decode(file)), 0, 4);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(65500)]
    public void AJpegThatDoesNotKnowItsHeightTakesThePdfs(int stated)
    {
        byte[] jpeg = Pictures.Encode(Photo, ".jpg");
        RasterImage whole = Pictures.Decode([.. jpeg]);
        int at = new JpegSegments(jpeg).All.Find(segment => segment.IsFrame).At;
        (jpeg[at + 1], jpeg[at + 2]) = ((byte)(stated >> 8), (byte)stated);
        Assert.Equal(
            whole.Samples, Pictures.Decode(OnePage(Image("/ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode", jpeg))).Samples);
    }

    [Fact]
    public void TheResolutionComesFromThePicturesSizeOnThePage()
    {
        RasterImage page = Pictures.Decode(OnePage(Grey, "5.76 0 0 7.68 3 3 cm /Im Do", "/Rotate 90"));
        Assert.Equal((16, 24, 150), (page.Width, page.Height, page.Info.Dpi));
        Assert.Equal((150, 300), Pictures.Decode(Pictures.Encode(page, ".png")).Metadata.Dpi);
    }

    [Theory]
    [InlineData("")]
    [InlineData(Word)]
    [InlineData(Draw + Word)]
    [InlineData(Draw + Draw)]
    [InlineData(Draw + "1 g 0 0 5 5 re f")]
    [InlineData(Draw + "0 0 m 9 9 l S")]
    [InlineData(Draw + "/Fm Do")]
    [InlineData(Word + "12 0 0 8 12 8 cm /Im Do")]
    [InlineData("q BT 3 Tr ET Q " + Draw + Word)]
    [InlineData("/Half gs " + Draw)]
    [InlineData("0 0 m 24 0 l 12 16 l W n " + Draw)]
    public void APageThatShowsAnythingElseIsNoPicture(string content) =>
        Assert.Equal(ImageFault.NotAnImage, Refusal(OnePage(Grey, content, further: Form(Word))).Fault);

    [Fact]
    public void OtherPagesKeepTheirNumbersAndAreNamedOnce()
    {
        string[] pages = [.. "pttptttp".Select(kind => $"<</Type /Page /Parent 2 0 R /Contents {(kind == 'p' ? 3 : 4)} 0 R>>")];
        string kids = string.Join(' ', pages.Select((_, index) => $"{6 + index} 0 R"));
        string tree = $"<</Type /Pages /Kids [{kids}] /Count 8 /MediaBox [0 0 24 16] /Resources <</XObject <</Im 5 0 R>>>>>>";
        byte[] file = Of(["<</Type /Catalog /Pages 2 0 R>>", tree, Stream("", Draw), Stream("", Word), Grey, .. pages]);
        DecodedFile read = Pictures.Read(file);
        Assert.Equal([(1, 8), (4, 8), (8, 8)], read.Pages.Select(page => (page.Page, page.PageCount)));
        Assert.StartsWith("Pages 2, 3, 5-7 are not", Assert.Single(read.Warnings), StringComparison.Ordinal);
        Assert.Empty(Pictures.Read(file, frame: 4).Warnings);
        Assert.StartsWith(
            "Page 2 is not", Assert.Throws<ImageException>(() => Pictures.Read(file, frame: 2)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("/ColorSpace [/Lab <</WhitePoint [1 1 1]>>] /BitsPerComponent 8", "colour space Lab")]
    [InlineData("/ColorSpace /DeviceGray /BitsPerComponent 8 /Filter /BrotliDecode", "coding BrotliDecode")]
    public void WhatIsNotSupportedIsNamed(string entries, string name)
    {
        ImageException error = Refusal(OnePage(Image(entries, Noise(2000))));
        Assert.Equal(ImageFault.UnsupportedFeature, error.Fault);
        Assert.Contains(name, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("%PDF-1.7\n", "\u00EF\u00BB\u00BF\r\n%PDF-1.7\n")]
    [InlineData("%PDF-1.7\n", "%PDF-1.7\n% The table is now wrong about every object.\n")]
    [InlineData("startxref", "")]
    [InlineData("/Length 384", "/Length 380")]
    [InlineData("/Length 384", "/Length 5 0 R")]
    [InlineData("%%EOF\n", "%%EOF\n\0\0\0\0\0\0\0\0")]
    public void TheUsualFlawsOfAFileAreMended(string sound, string flawed)
    {
        byte[] file = OnePage(Grey);
        Assert.Contains(sound, Text(file), StringComparison.Ordinal);
        Assert.Equal(Noise(Width * Height), Pictures.Decode(Bytes(Text(file).Replace(sound, flawed, StringComparison.Ordinal))).Samples);
    }

    [Fact]
    public void ALargeFileIsReadAsItsPagesAreNeededAndMustStayAsItWas()
    {
        byte[] file = OnePage(Grey, further: Stream("", new string(' ', 40 << 20)));
        var origin = new ReopenedOrigin(file);
        RasterImage page = ImageReader.Read(new MemoryStream(file), origin).Pages[0];
        Assert.Equal(System.IO.Hashing.XxHash3.HashToUInt64(file), page.Origin.ContentHash);
        Assert.Equal(page.Samples, Pictures.Decode(Write([page])).Samples);
        file[20 << 20]++;
        Assert.Contains("has changed", Assert.Throws<IOException>(() => Write([page])).Message, StringComparison.Ordinal);
    }

    private static ImageException Refusal(byte[] file) => Assert.Throws<ImageException>(() => Pictures.Read(file));
}
