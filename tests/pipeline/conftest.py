from tests.pipeline.ways_in import clock

__all__ = ["clock"]
