namespace ImageFilters;

/// <summary>The camera shake or missed focus that a step has undone.</summary>
/// <param name="Kernel">Its shape, in the pixels of the picture that the step was given. Where it varies, this is the clearest one.</param>
/// <param name="IsShake">False for a missed focus.</param>
internal sealed record UndoneBlur(BlurKernel Kernel, bool IsShake);
