using System.Drawing;

namespace ImageFilters.Cmdlets;

/// <summary>Writes pictures to files, never leaving one half written, or gives their bytes.</summary>
/// <remarks>
/// <para>Writes JPEG, PNG, TIFF, WebP, BMP and PDF, and with the module ImageFilters.MoreFormats also AVIF and JPEG XL.
/// Under -Destination a picture keeps its name, its format and its place in the folder that it was read from.
/// The colour profile, EXIF, XMP, IPTC and DPI are kept; whatever the format has no place for is named in a warning.</para>
/// <para>Nothing is replaced without -Force, and two pictures never share a target. A source that needs nothing is not touched.
/// If a source is replaced by a file that lacks one of its channels, pages or videos, it is kept as NAME_original.
/// A PDF or TIFF is not written if one of its pages has failed. -WhatIf lists the files and writes nothing.</para>
/// <para>A scanned PDF that is written as a PDF keeps its other pages, its bookmarks and its OCR text. In a PDF, a changed picture is stored as JPEG
/// if its source was lossy or -Quality is given, with fax compression if it is black and white, and otherwise without loss.</para>
/// <para>At its end it counts the files written, unchanged, skipped and failed. -Verbose shows the counts,
/// -InformationVariable keeps them as an object, and -LogPath writes what became of each source.</para>
/// </remarks>
/// <example>Filter a folder into another.
/// <code>Get-ChildItem ./photos/*.jpg | Invoke-GMS3Filter | Export-Image -Destination ./out</code></example>
/// <example>Make WebP copies for the web, which keep the copyright and do not tell where they were taken.
/// <code>Import-Image ./photos | Export-Image -Destination ./web -Format Webp -Quality 80 -RemoveLocation -PassThru</code></example>
/// <example>Make JPEG copies to share, whose colours look right in every program.
/// <code>Import-Image ./photos | Export-Image -Destination ./share -Format Jpeg -ColorSpace Srgb -RemoveLocation</code></example>
/// <example>Name each file with a script block.
/// <code>Import-Image ./photos | Export-Image -Path { "./sizes/$($_.BaseName)-$($_.Width)px.png" }</code></example>
/// <example>Filter in place, keeping the files' dates.
/// <code>Import-Image ./photos | Invoke-GMS3Filter | Export-Image -Destination ./photos -Force -KeepTimestamp</code></example>
/// <example>Write each result beside its source, and keep a log of what was done.
/// <code>Repair-Image ./photos -Recurse | Export-Image -Suffix _repaired -LogPath ./log.csv</code></example>
/// <example>Put all the pictures of a folder into one file, a page each. A name that ends in .pdf gives a PDF.
/// <code>Import-Image ./photos | Export-Image ./album.tif -Combine</code></example>
/// <example>Clean a scan, and make its text searchable.
/// <code>Optimize-Scan ./scans/letter.jpg | Export-Image ./letter.pdf -Searchable</code></example>
/// <example>Get a JPEG of at most 200 KB as bytes, for a database or a web request.
/// <code>$bytes = Import-Image ./photos/coffee.png | Export-Image -AsByteArray -Format Jpeg -MaxBytes 200KB -RemoveLocation
/// $bytes.Length</code></example>
[Cmdlet(VerbsData.Export, "Image", DefaultParameterSetName = FolderSet, SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
[OutputType(typeof(byte[]), ParameterSetName = [nameof(AsByteArray)])]
public sealed partial class ExportImageCommand : ImageInputCommand
{
    // PowerShell asks for what the default set lacks before it looks at another, so that set cannot have -Suffix.
    private const string FolderSet = "Folder", SuffixSet = nameof(Destination);

    /// <summary>The file to write, taken exactly as typed; its extension sets the format. A script block is run for each picture,
    /// with the image or the piped file in $_. Pages for which it gives one path stay together, or are numbered.</summary>
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [Alias("LiteralPath", "LP")]
    public object? Path { get; set; }

    /// <summary>The folder to write to. It is created if need be.</summary>
    [Parameter(Mandatory = true, ParameterSetName = FolderSet)]
    [Parameter(ParameterSetName = SuffixSet)]
    public string? Destination { get; set; }

    /// <summary>Writes no file, and emits one byte array for each picture, by default in its source's format. The pages of one source stay together in a TIFF or PDF.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(AsByteArray))]
    public SwitchParameter AsByteArray { get; set; }

    /// <summary>Images, files, folders, literal paths, byte arrays, streams, or this module's measurements and facts.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [WholeArrays]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>The format to write. By default it is that of the name's extension, PNG for a GIF and JPEG for a HEIC. Avif and Jxl need ImageFilters.MoreFormats.</summary>
    [Parameter]
    [ValidateSet("Jpeg", "Png", "Tiff", "Webp", "Bmp", "Avif", "Jxl", "Pdf", "Jpg", "Tif")]
    public string? Format { get; set; }

    /// <summary>The quality of JPEG, WebP, AVIF and JPEG XL. By default it is 92 or the source's, whichever is higher, and up to 99 for a repaired JPEG;
    /// all but JPEG keep a lossless source lossless.</summary>
    [Parameter]
    [ValidateRange(1, 100)]
    [Number(Whole = true, Advice = "Quality runs from 1 to 100.")]
    public int? Quality { get; set; }

    /// <summary>The most that a file may take, metadata included, such as 200KB. The quality is lowered until the file fits, and never raised.
    /// If none fits, the picture gets an error.
    /// A quality under 30 gets a warning, since the picture would look better shrunk.</summary>
    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    [Number]
    public long? MaxBytes { get; set; }

    /// <summary>Text to add to each name, before the extension. Without -Destination, each file is written beside its source.</summary>
    [Parameter(Mandatory = true, ParameterSetName = SuffixSet)]
    [AllowEmptyString]
    [ValidateNotNull]
    public string Suffix { get; set; } = "";

    /// <summary>The folder whose tree is mirrored under the destination. Give it for files piped from Get-ChildItem -Recurse.</summary>
    [Parameter(ParameterSetName = FolderSet)]
    [Parameter(ParameterSetName = SuffixSet)]
    [ValidateNotNullOrEmpty]
    public string? RelativeTo { get; set; }

    /// <summary>Puts all the pictures into one PDF or TIFF, a page each, in the order in which they come. Name the file with -Path.
    /// With a -Path script block, pictures with the same path share a file. If a source fails, its file is not written.</summary>
    [Parameter]
    public SwitchParameter Combine { get; set; }

    /// <summary>The colour behind transparent pixels in JPEG, BMP and PDF: a name, or '#RRGGBB'. The default is white.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColourCompleter))]
    public Color Background { get; set; } = Color.White;

    /// <summary>Srgb converts each picture's colours to sRGB, which web sites and programs without colour management expect; a phone's are often Display P3.
    /// A picture that is sRGB already, or has no colour profile, keeps its pixels. By default a picture keeps its own colour space.</summary>
    [Parameter]
    [ValidateSet("Srgb")]
    public string? ColorSpace { get; set; }

    /// <summary>Leaves out all metadata but the colour profile and the DPI.</summary>
    [Parameter]
    public SwitchParameter StripMetadata { get; set; }

    /// <summary>Leaves out the GPS position and the names of places, and keeps the other metadata, such as the date and the copyright.</summary>
    [Parameter]
    public SwitchParameter RemoveLocation { get; set; }

    /// <summary>Fits each new page of a PDF on this paper, turned to suit the picture. By default a page is as large as its DPI says.</summary>
    [Parameter]
    [ValidateSet("A3", "A4", "A5", "Letter", "Legal")]
    public string? PageSize { get; set; }

    /// <summary>Writes PDFs whose words can be searched, selected and copied, by laying invisible text over each picture (OCR).
    /// A page that has text already keeps it, and gets no more. It needs the module ImageFilters.Ocr.</summary>
    [Parameter]
    public SwitchParameter Searchable { get; set; }

    /// <summary>For -Searchable: a folder with PaddleOCR's model for a script other than Latin, as Get-ImageText describes.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? OcrModel { get; set; }

    /// <summary>Gives each file the times that its source had when it was read.</summary>
    [Parameter]
    public SwitchParameter KeepTimestamp { get; set; }

    /// <summary>Replaces files that exist, the sources too. In a resumed run it replaces only the results of sources that have changed.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Leaves files that exist as they are, without an error.</summary>
    [Parameter]
    public SwitchParameter SkipExisting { get; set; }

    /// <summary>How many files may be encoded behind the pipeline at once. The default is the number of cores, up to 4.</summary>
    [Parameter]
    [ValidateRange(1, 64)]
    [Number(Whole = true)]
    public int ThrottleLimit { get; set; } = Math.Min(Environment.ProcessorCount, 4);

    /// <summary>A CSV file to write at the end, with a row for every source: what became of it, its result, and the cause of any error.
    /// It replaces the log of an earlier run.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? LogPath { get; set; }

    /// <summary>Emits each file once it is written, with four more properties: Source and SourceLength, the path and size of what it was made from;
    /// Changed, whether it has new text, or a command or the compression changed its pixels; and History, the steps that made it.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }
}
