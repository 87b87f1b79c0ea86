"""The scene drawn without a kernel: by matplotlib, and as a stand-alone page."""
