namespace ImageFilters;

public enum ImageContent
{
    Photograph,

    /// <summary>A screenshot, a diagram or text, as a computer drew it.</summary>
    Drawing,

    /// <summary>Print that has been scanned or photographed.</summary>
    Page,

    /// <summary>Its tones are made of dots or lines, as in a fax, an old GIF or a newspaper.</summary>
    Dithered,
}
