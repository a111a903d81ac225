using System.Drawing;

namespace ImageFilters.Codecs;

/// <summary>The choices for writing one file, and the record of what could not be kept.</summary>
internal sealed record WriteRequest
{
    /// <summary>With <see cref="MaxBytes"/>, the highest that may be chosen.</summary>
    public int? Quality { get; init; }

    /// <summary>The most that the whole file may take.</summary>
    public long? MaxBytes { get; init; }

    public Color Background { get; init; } = Color.White;

    public bool StripMetadata { get; init; }

    /// <summary>Leaves out where the picture was taken, and keeps the other metadata.</summary>
    public bool RemoveLocation { get; init; }

    /// <summary>The paper that each new page of a PDF is fitted on, upright, in points. Null for the picture's own size.</summary>
    public (double Width, double Height)? PageSize { get; init; }

    /// <summary>Marks the file as written over its own source or beside it, so that a resumed run can tell it from an original.</summary>
    public bool MarksResult { get; init; }

    /// <summary>The mark says that the file stands beside its source, which is still there in another format.</summary>
    public bool IsBesideSource { get; init; }

    /// <summary>The pages come from any number of sources, and keep the order in which they are added.</summary>
    public bool Combines { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Names of what the format cannot hold, or what would have been false in it.</summary>
    public List<string> Dropped { get; } = [];

    /// <summary>Names of the channels, pages, pictures and videos of the source that the file lacks, whenever they were lost.</summary>
    public List<string> LostContent { get; } = [];

    /// <summary>Whole sentences about the result, such as that its signature is void.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>What the encoding itself has done to the pixels, such as a lossy compression or a flattening of transparency.</summary>
    public List<ImageStep> Steps { get; } = [];

    /// <summary>How much of the file is metadata that could be stripped, once <see cref="MaxBytes"/> has lowered its quality.</summary>
    public long MetadataBytes { get; set; }

    /// <summary>Null unless metadata takes over a quarter of <see cref="MaxBytes"/>, as it can of a small picture's file.</summary>
    public string? MetadataAdvice => MetadataBytes > MaxBytes / 4
        ? $"Its metadata takes {MetadataBytes} bytes; -StripMetadata leaves most of that out."
        : null;

    /// <summary>The quality that <see cref="MaxBytes"/> led to; null if the picture fitted without loss.</summary>
    public int? ChosenQuality { get; set; }
}
