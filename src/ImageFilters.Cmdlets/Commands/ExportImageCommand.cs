using System.Drawing;

namespace ImageFilters.Cmdlets;

/// <summary>Saves pictures as files, or gives their bytes.</summary>
/// <remarks>
/// <para>Give -Destination for a folder, -Path for one file, or -Suffix to save each picture beside its source. Under -Destination a
/// picture keeps its name, its format and its subfolder. To replace the sources themselves, give their own folder and -Force.</para>
/// <para>It writes JPEG, PNG, TIFF, WebP, BMP and PDF, and with the module ImageFilters.MoreFormats also AVIF and JPEG XL. The date, the
/// location and other metadata are kept, and a warning names what the new format cannot hold. A PDF never gets a photograph's
/// location.</para>
/// <para>No picture is replaced without -Force, and no file is left half written. A source that needed nothing is not touched. If a source
/// is replaced by a file that lacks a part of it, such as a page, a video or its transparency, the old file is kept as NAME_original. A PDF
/// or TIFF is not written if one of its pages has failed. -WhatIf lists the files and writes nothing.</para>
/// <para>A scanned PDF that is saved as a PDF keeps its other pages, its bookmarks and its searchable text. In a PDF, a changed
/// black-and-white picture gets fax compression. Any other is stored as JPEG if its source was compressed with loss or -Quality is given,
/// and otherwise without loss. A picture without a believable DPI counts as 96 DPI.</para>
/// <para>At its end it counts the files written, unchanged, skipped and failed. -Verbose shows the counts, -InformationVariable keeps them
/// as an object, and -LogPath writes what became of each source.</para>
/// </remarks>
/// <example>Repair pictures into another folder.
/// <code>Get-ChildItem ./photos/*.jpg | Repair-Image | Export-Image -Destination ./out</code></example>
/// <example>Make WebP copies for the web, which keep the copyright and do not tell where they were taken.
/// <code>Import-Image ./photos | Export-Image -Destination ./web -Format Webp -Quality 80 -RemoveLocation -PassThru</code></example>
/// <example>Make JPEG copies to share, whose colours look right in every program.
/// <code>Import-Image ./photos | Export-Image -Destination ./share -Format Jpeg -ColorSpace Srgb -RemoveLocation</code></example>
/// <example>Name each file with a script block.
/// <code>Import-Image ./photos | Export-Image -Path { "./sizes/$($_.BaseName)-$($_.Width)px.png" }</code></example>
/// <example>Replace the sources with their results, and keep the files' dates.
/// <code>Import-Image ./photos | Repair-Image | Export-Image -Destination ./photos -Force -KeepTimestamp</code></example>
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

    /// <summary>The file to write, taken exactly as typed; its extension sets the format. To name each file yourself, give a script block,
    /// which gets the image or the piped file in $_. Pages for which it gives the same path go into one PDF or TIFF, or into numbered
    /// files.</summary>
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

    /// <summary>Images, files, folders, paths (without wildcards), byte arrays, streams, or what this module's Get and Measure commands
    /// emit.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [WholeArrays]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>The format to write. By default it follows the extension of -Path, or else that of the source; a GIF becomes a PNG, and a
    /// HEIC a JPEG. Avif and Jxl need the module ImageFilters.MoreFormats.</summary>
    [Parameter]
    [ValidateSet("Jpeg", "Png", "Tiff", "Webp", "Bmp", "Avif", "Jxl", "Pdf", "Jpg", "Tif")]
    public string? Format { get; set; }

    /// <summary>For JPEG, WebP, AVIF and JPEG XL: a higher quality loses less detail, and makes a larger file. By default it is 92 or the
    /// source's, whichever is higher, and a repaired JPEG gets a somewhat higher quality than it had. WebP, AVIF and JPEG XL are by default
    /// lossless if the source is, as a PNG is.</summary>
    [Parameter]
    [ValidateRange(1, 100)]
    [Number(Whole = true, Advice = "Quality runs from 1 to 100.")]
    public int? Quality { get; set; }

    /// <summary>The largest size of a file, metadata included, such as 200KB. The quality is lowered until the file fits. A picture that
    /// cannot fit gets an error, and one that needs a quality under 30 a warning. In a PDF each page gets an equal share, but with -Combine
    /// no quality is lowered, and a file that is too large gets an error.</summary>
    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    [Number]
    public long? MaxBytes { get; set; }

    /// <summary>Text to add to each name, before the extension. Without -Destination, each file is written beside its source.</summary>
    [Parameter(Mandatory = true, ParameterSetName = SuffixSet)]
    [AllowEmptyString]
    [ValidateNotNull]
    public string Suffix { get; set; } = "";

    /// <summary>The folder whose subfolders are repeated under the destination. Give it for files that are piped from Get-ChildItem
    /// -Recurse.</summary>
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

    /// <summary>Srgb converts each picture's colours to sRGB, the standard of the web, so that they look right in every program. A phone's
    /// pictures are often in another colour space. A picture that is sRGB already, or does not name its colour space, keeps its
    /// pixels.</summary>
    [Parameter]
    [ValidateSet("Srgb")]
    public string? ColorSpace { get; set; }

    /// <summary>Leaves out all metadata, such as the date, the camera and the location. Only the colour profile and the DPI stay.</summary>
    [Parameter]
    public SwitchParameter StripMetadata { get; set; }

    /// <summary>Leaves out the GPS position and the fields for place names, and keeps the date, the copyright and the keywords. A camera
    /// maker's private notes, attached videos and unknown metadata go too, since they may hold the position.</summary>
    [Parameter]
    public SwitchParameter RemoveLocation { get; set; }

    /// <summary>Fits each new page of a PDF on this paper, in portrait or landscape to suit the picture. By default a page has the size at
    /// which its picture prints.</summary>
    [Parameter]
    [ValidateSet("A3", "A4", "A5", "Letter", "Legal")]
    public string? PageSize { get; set; }

    /// <summary>Writes PDFs whose words can be searched, selected and copied. It reads each page's text (OCR), and lays it invisibly over
    /// the picture. A page that has text already keeps that. It needs the module ImageFilters.Ocr.</summary>
    [Parameter]
    public SwitchParameter Searchable { get; set; }

    /// <summary>For -Searchable: a folder with a model for another alphabet than the Latin one. The help of Get-ImageText says what it must
    /// hold.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? OcrModel { get; set; }

    /// <summary>Gives each file the file dates of its source, instead of the present time.</summary>
    [Parameter]
    public SwitchParameter KeepTimestamp { get; set; }

    /// <summary>Replaces files that exist, the sources too. After Import-Image -SkipExistingIn, it replaces the results of the sources that
    /// have changed.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Leaves files that exist as they are, without an error.</summary>
    [Parameter]
    public SwitchParameter SkipExisting { get; set; }

    /// <summary>How many files are saved at once, while the pipeline goes on. Lower it to use less memory. The default is the number of
    /// cores, up to 4.</summary>
    [Parameter]
    [ValidateRange(1, 64)]
    [Number(Whole = true)]
    public int ThrottleLimit { get; set; } = Math.Min(Environment.ProcessorCount, 4);

    /// <summary>A CSV file to write at the end, with a row for every source: what became of it, its result, and the cause of any error.
    /// It replaces the log of an earlier run.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? LogPath { get; set; }

    /// <summary>Emits each file once it is written, with four more properties. Source and SourceLength are the path and size of its source.
    /// Changed is true if its pixels have changed, or searchable text was added. History lists the steps that made it.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }
}
