namespace ImageFilters;

/// <summary>Why one picture could not be handled. The names are the module's error ids.</summary>
public enum ImageFault
{
    NotAnImage,
    UnsupportedFormat,
    UnsupportedFeature,
    TruncatedImage,
    DamagedImage,
    AnimatedImage,
    FrameNotFound,
    ImageTooLarge,
    SizeMismatch,
    MaxBytesExceeded,
}

/// <summary>One picture could not be read, processed or encoded.</summary>
public sealed class ImageException(ImageFault fault, string message, Exception? innerException = null) : Exception(message, innerException)
{
    public ImageFault Fault { get; } = fault;
}
