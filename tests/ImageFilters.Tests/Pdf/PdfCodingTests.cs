using ImageFilters.Codecs;
using static ImageFilters.Tests.PdfFiles;

namespace ImageFilters.Tests.Pdf;

/// <summary>Rare colours and flawed data are read as a viewer shows them, or the page is passed on.</summary>
public class PdfCodingTests
{
    private const string D65 = "/WhitePoint [0.9505 1 1.089]";

    [ToolTheory("pdftoppm")]
    [InlineData($"/CalRGB <<{D65} /Matrix [0.4124 0.2126 0.0193 0.3576 0.7152 0.1192 0.1805 0.0722 0.9505]>>")]
    [InlineData($"/CalRGB <<{D65} /Gamma [1.8 1.8 1.8] /Matrix [0.5767 0.2974 0.027 0.1856 0.6273 0.0707 0.1882 0.0753 0.9913]>>")]
    public void CalibratedColoursAreReadAsPopplerShowsThem(string space)
    {
        byte[] file = OnePage(Image($"/ColorSpace [{space}] /BitsPerComponent 8", Photo.Samples));
        Assert.InRange(Difference(Shown(file), Pictures.Decode(file)), 0, 3);
    }

    /// <summary>Poppler tints this grey, and MuPDF ignores its gamma.</summary>
    [ToolFact("gs")]
    public void CalibratedGreyIsReadAsGhostscriptShowsIt()
    {
        byte[] file = OnePage(Image($"/ColorSpace [/CalGray <<{D65} /Gamma 1.4>>] /BitsPerComponent 8", Photo.Samples));
        Assert.InRange(Difference(Pictures.Decode(Run("gs", "-q -sDEVICE=png16m -o - FILE", file)), Pictures.Decode(file)), 0, 3);
    }

    [ToolTheory("mutool")]
    [InlineData(0)]
    [InlineData(1)]
    public void AMatteIsReadAsMuPdfShowsIt(int matte)
    {
        byte[] opacity = [.. Noise(Width * Height).Select(level => (byte)(level | 64))];
        byte[] blended =
            [.. Photo.Samples.Select((level, index) => (byte)(255 * matte + (level - 255 * matte) * opacity[index / 3] / 255))];
        string mask = Image($"/ColorSpace /DeviceGray /BitsPerComponent 8 /Matte [{matte} {matte} {matte}]", opacity);
        byte[] file = OnePage(Image("/ColorSpace /DeviceRGB /BitsPerComponent 8 /SMask 6 0 R", blended), further: mask);
        Assert.InRange(Difference(Pictures.Decode(Run("mutool", "draw -q -r 72 -F png -o - FILE", file)), Pictures.Decode(file)), 0, 3);
    }

    [ToolFact("pdftoppm")]
    public void YcckThatOnlyThePdfStatesIsReadAsPopplerShowsIt()
    {
        byte[] jpeg = Bytes(Text(Pictures.Bytes("everyday/cmyk.jpg")).Replace("Adobe", "Other"));
        string entries =
            "/ColorSpace /DeviceCMYK /BitsPerComponent 8 /Filter /DCTDecode /DecodeParms <</ColorTransform 1>> /Decode [1 0 1 0 1 0 1 0]";
        byte[] file = OnePage(Image(entries, jpeg, 96, 64), "96 0 0 64 0 0 cm /Im Do", "/MediaBox [0 0 96 64]");
        Assert.InRange(Difference(Shown(file), Pictures.Decode(file)), 0, 4);
    }

    [ToolFact("pdftoppm")]
    public void PaddingBeforeAJpegIsPassedOver()
    {
        byte[] file = OnePage(
            Image("/ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode", [0, 32, 13, 10, .. Pictures.Encode(Photo, ".jpg")]));
        Assert.InRange(Difference(Shown(file), Pictures.Decode(file)), 0, 3);
    }

    [ToolTheory("tiffcp")]
    [InlineData("g4", "/K -1")]
    [InlineData("g3:1d", "/K 0 /EndOfLine true")]
    public void FaxDataMayEndAFewRowsEarlyButNotHalfWay(string compression, string parameters)
    {
        RasterImage print = Pictures.Load("reported/g4-page.tif").Crop(200, 200, 301, 120), page = Pictures.Decode(Claiming(125));
        Assert.Equal(0, Difference(print, page.Crop(0, 0, 301, 120)));
        Assert.Single(page.Crop(0, 120, 301, 5).Samples.Distinct());
        Assert.Throws<ImageException>(() => Pictures.Read(Claiming(240)));

        byte[] Claiming(int height)
        {
            string settings = $"{parameters} /BlackIs1 {(print.Metadata.Encoding.BlackIsZero ? "true" : "false")} /Columns 301";
            string entries = $"/ColorSpace /DeviceGray /BitsPerComponent 1 /Filter /CCITTFaxDecode /DecodeParms <<{settings}>>";
            return OnePage(Image(entries, Strip(print, compression), 301, height));
        }
    }

    [Fact]
    public void APictureWithALabProfileIsPassedOn()
    {
        byte[] file =
            OnePage(Image("/ColorSpace [/ICCBased 6 0 R] /BitsPerComponent 8", Photo.Samples), further: Stream("/N 3", "Lab ".PadLeft(20)));
        PageReader reader = Open(file);
        Assert.Contains("Lab", reader.NoPicture.Message, StringComparison.Ordinal);
        Assert.Equal(file, Written(new WriteRequest(), writer => writer.AddWithoutPictures(reader.Origin.Document)));
    }

    [Fact]
    public void AChangedJpegPageGrowsByAThirdAtMostAndKeepsItsQuality()
    {
        byte[] source = Write([Pictures.Load("samples/chelsea.png")], new WriteRequest { Quality = 50 });
        byte[] file = Write([new Rotation(2).Apply(Pictures.Decode(source), new Canvas(20, 20, 400, 260))]);
        Assert.InRange(file.Length, 0, source.Length * 4 / 3);
        Assert.InRange(Pictures.InfoOf(file).JpegQuality.Value, 51, 92);
    }
}
